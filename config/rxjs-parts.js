import { readFileSync } from 'node:fs';

const index = readFileSync('node_modules/rxjs/dist/esm/index.js', 'utf8');

/** A module with the exports of RxJS, each loaded from its own file. esbuild drops those that nothing uses. */
const contents = [
  "import { createRequire } from 'node:module';",
  'const load = (path, name) => createRequire(import.meta.url)(`rxjs/${path}`)[name];',
  ...[...index.matchAll(/^export \{ (.+) \} from '\.\/(.+)';$/gm)].flatMap(([, names, path]) =>
    names.split(', ').map((name) => `export const ${name} = /* @__PURE__ */ load('${path}', '${name}');`),
  ),
].join('\n');

/**
 * Loading all of RxJS takes a tenth of a second. Bundling it would be quicker still, but streams would then not be
 * instances of the user's own `Observable`.
 */
export const rxjsParts = {
  name: 'rxjs-parts',
  setup(build) {
    build.onResolve({ filter: /^rxjs$/ }, ({ path }) => ({ path, namespace: 'parts' }));
    build.onLoad({ filter: /./, namespace: 'parts' }, () => ({ contents }));
  },
};
