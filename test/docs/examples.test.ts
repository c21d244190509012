import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { bundledScenes, checkScene, packageRoot } from '../../src/node.js';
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

test('the program in docs/first-scene.md runs', () => {
  const page = 'docs/first-scene.md';
  const folder = folderWith({ 'shear.yaml': blocks(page, 'yaml')[0], 'program.mjs': blocks(page, 'js')[0] });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(packageRoot, join(folder, 'node_modules', 'meniscus'));
  const { status, stdout, stderr } = spawnSync(process.execPath, ['program.mjs'], { cwd: folder, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^0 /);
});

test.each(bundledScenes())('the bundled scene %s is accepted', async (name) => {
  expect((await checkScene(name, { backend: 'wasm' })).schedule.length).toBeGreaterThan(0);
});

test('links between pages lead somewhere', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(packageRoot, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
  ];
  const targets = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map((match) => join(dirname(page), match[1])),
  );
  expect(targets.length).toBeGreaterThan(10);
  expect(targets.filter((target) => !existsSync(join(packageRoot, target)))).toEqual([]);
});
