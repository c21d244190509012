// Bundles the library and the command line into dist/.
import { build } from 'esbuild';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildBrowser } from './build-browser.js';
import { buildGpuJs } from './build-gpujs.js';
import { licensesOf } from './licenses.js';
import { rxjsParts } from './rxjs-parts.js';

rmSync('dist', { recursive: true, force: true });
// Loading these file by file would take a fifth of a second at every start.
const bundled = ['zod', 'yaml', 'ml-matrix'];
const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const library = await build({
  entryPoints: { node: 'src/node.ts', cli: 'src/cli/main.ts', 'bench-rank': 'src/validation/bench/rank.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !bundled.includes(name)),
  // Its build for Node is CommonJS, which cannot load Node's modules from inside a bundle of ES modules.
  alias: { yaml: './node_modules/yaml/browser/index.js' },
  plugins: [rxjsParts],
  metafile: true,
  sourcemap: true,
  // Enough to give stack traces the source's files and lines, at a third of the size.
  sourcesContent: false,
  logLevel: 'warning',
});
writeFileSync('dist/node.licenses.txt', licensesOf(library));
chmodSync('dist/cli.js', 0o755);
await buildGpuJs();
await buildBrowser();
