// Bundles the library and the command line into dist/.
import { build } from 'esbuild';
import { chmodSync, rmSync } from 'node:fs';
import { buildBrowser } from './build-browser.js';
import { buildGpuJs } from './build-gpujs.js';

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { node: 'src/node.ts', cli: 'src/cli/main.ts', 'bench-rank': 'src/validation/bench/rank.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  sourcemap: true,
  // Enough to give stack traces the source's files and lines, at a third of the size.
  sourcesContent: false,
  logLevel: 'warning',
});
chmodSync('dist/cli.js', 0o755);
await buildGpuJs();
await buildBrowser();
