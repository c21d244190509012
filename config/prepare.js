// npm runs this before it packs the package or installs it from git. It builds dist/, with the type declarations.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/typescript')) await import('./install.js');
await import('./build.js');
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'tsconfig.build.json'], {
  // Standard output is npm's own, for the name of the tarball.
  stdio: ['ignore', 2, 2],
});
