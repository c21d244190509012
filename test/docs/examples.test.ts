import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { bundledScenes, createSimulation, packageRoot } from '../../src/node.js';
import { selectCases } from '../../src/validation/index.js';
import { folderWith, largest, start } from '../support/index.js';

const read = (page) => readFileSync(join(packageRoot, page), 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map((match) => match[1]);

test.each(['README.md', 'docs/first-scene.md', 'docs/boundaries.md'])(
  'the scene in %s runs without a warning',
  async (page) => {
    const simulation = await start(join(folderWith({ 'scene.yaml': blocks(page, 'yaml')[0] }), 'scene.yaml'));
    await simulation.advance(50);
    expect(largest((await simulation.field('velocity')).values)).toBeGreaterThan(1e-3);
    expect([...simulation.prepared.context.warnings]).toEqual([]);
  },
);

const pages = [
  'README.md',
  ...readdirSync(join(packageRoot, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
/** Those that need no other file. The tests of plug-ins and geometry run the rest. */
const wholeScenes = pages.flatMap((page) =>
  blocks(page, 'yaml')
    .map((text, index) => ({ page, index, text }))
    .filter(({ text }) => /^domain:/m.test(text) && /^run:/m.test(text) && !/\b(plugins|file):/.test(text)),
);

async function expectSteps(scene) {
  const simulation = await createSimulation(scene, { backend: 'wasm', threads: 1 });
  try {
    // The last step is looked at, and fails the run if a number is not finite.
    simulation.consume(simulation.progress$, ({ step }) => step >= 2 && simulation.stop('enough'));
    expect((await simulation.run()).stopped).toBe('enough');
  } finally {
    await simulation.dispose();
  }
}

test.each(wholeScenes)('scene $index of $page takes its first steps', ({ text }) =>
  expectSteps(join(folderWith({ 'scene.yaml': text }), 'scene.yaml')),
);

test('the program in docs/first-scene.md runs', () => {
  const page = 'docs/first-scene.md';
  const folder = folderWith({ 'shear.yaml': blocks(page, 'yaml')[0], 'program.mjs': blocks(page, 'js')[0] });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(packageRoot, join(folder, 'node_modules', 'meniscus'));
  const { status, stdout, stderr } = spawnSync(process.execPath, ['program.mjs'], { cwd: folder, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^0 /);
});

test.each(bundledScenes())('the bundled scene %s takes its first steps', expectSteps);

test('the page on validation has every case', () => {
  const page = read('docs/validation.md');
  expect(selectCases([]).flatMap(({ name }) => (page.includes(`| \`${name}\`: `) ? [] : name))).toEqual([]);
});

test('links between pages lead somewhere', () => {
  const targets = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map((match) => join(dirname(page), match[1])),
  );
  expect(targets.length).toBeGreaterThan(10);
  expect(targets.filter((target) => !existsSync(join(packageRoot, target)))).toEqual([]);
});
