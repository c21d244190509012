import javascript from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Each folder of src/ may import only those before it. docs/architecture.md says why.
const layers = ['kernel', 'backends', 'engine', 'units', 'geometry', 'analysis', 'plugin', 'scene', 'io'];
const frontEnds = ['cli', 'viewer', 'validation'];

// These run in Node only. Everything else must load in a browser.
const nodeOnly = ['src/backends/native/**', 'src/node/**', 'src/node.ts', 'src/cli/**', 'src/validation/**'];
const nodeModules = { regex: '^(node:|koffi$)', message: "Node's modules stay out of what the browser loads." };

const folders = (names, message) => ({ regex: `^(\\.\\./)+(src/)?(${names.join('|')})/`, message });
const restrict = (files, patterns, ignores = []) => ({
  files,
  ignores,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const layerRules = layers.flatMap((layer, index) => {
  const physics = index < layers.indexOf('scene') ? ['components', 'systems'] : [];
  const later = folders([...layers.slice(index + 1), ...physics, ...frontEnds], `src/${layer} lies below that folder.`);
  const files = [`src/${layer}/**`];
  return [restrict(files, [later]), restrict(files, [later, nodeModules], nodeOnly)];
});
const pluginInterface = { regex: '/src/(?!plugin/index\\.js$)', message: 'Physics uses only the plug-in interface.' };

export default defineConfig(
  { ignores: ['dist', 'out'] },
  javascript.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.{js,mjs,cjs}'], languageOptions: { globals: globals.node } },
  {
    files: ['{src,systems,components}/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', 400],
    },
  },
  restrict(['src/**'], [nodeModules], nodeOnly),
  layerRules,
  restrict(['systems/**'], [pluginInterface, nodeModules]),
  restrict(['components/**'], [pluginInterface, nodeModules, folders(['systems'], 'Components hold no behaviour.')]),
  restrict(
    ['src/{cli,viewer}/**'],
    [
      folders(
        [...layers, 'components', 'systems'],
        'Front ends use the public interface: src/node.ts or src/index.ts.',
      ),
    ],
  ),
);
