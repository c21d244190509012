// Bundles the library for browsers as dist/browser.js, and the viewer as a static site in dist/viewer/.
import { build } from 'esbuild';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { licensesOf } from './licenses.js';

const site = 'dist/viewer';
const shared = { bundle: true, minify: true, format: 'esm', target: 'es2023', metafile: true, logLevel: 'warning' };

/** The viewer's worker loads the library as a file of its own, which plug-ins then share with it. */
const libraryBeside = {
  name: 'library-beside',
  setup: (builder) =>
    builder.onResolve({ filter: /^(\.\.\/)+browser\.js$/ }, () => ({ path: './browser.js', external: true })),
};

function bundledCatalog() {
  const files = readdirSync('scenes').filter((file) => file.endsWith('.yaml'));
  const scenes = files.map((file) => ({ name: file.replace(/\.yaml$/, ''), address: `scenes/${file}`, bundled: true }));
  return { scenes, recordings: [] };
}

export async function buildBrowser() {
  const [library, ...viewer] = await Promise.all([
    build({ ...shared, entryPoints: ['src/browser.ts'], outdir: 'dist', external: ['./gpujs.js'] }),
    build({ ...shared, entryPoints: { worker: 'src/viewer/worker/main.ts' }, outdir: site, plugins: [libraryBeside] }),
    build({
      ...shared,
      entryPoints: [
        { in: 'src/viewer/page/main.ts', out: 'viewer' },
        { in: 'src/viewer/viewer.css', out: 'viewer' },
      ],
      outdir: site,
      splitting: true,
    }),
  ]);
  for (const file of readdirSync('dist').filter((name) => /^(browser\.js$|gpujs[.-])/.test(name))) {
    cpSync(`dist/${file}`, `${site}/${file}`);
  }
  for (const file of ['index.html', 'icon.svg']) cpSync(`src/viewer/${file}`, `${site}/${file}`);
  cpSync('scenes', `${site}/scenes`, { recursive: true });
  writeFileSync(`${site}/catalog.json`, `${JSON.stringify(bundledCatalog(), undefined, 2)}\n`);
  writeFileSync('dist/browser.licenses.txt', licensesOf(library));
  writeFileSync(`${site}/licenses.txt`, licensesOf(library, ...viewer));
}
