import Ajv from 'ajv';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { bundledScenes, checkScene, findScene, initScene, packageRoot, sceneJsonSchema } from '../../src/node.js';
import { folderWith, meniscus } from '../support/index.js';

const read = (...path) => readFileSync(join(...path), 'utf8');
const compile = (schema) => new Ajv({ allowUnionTypes: true }).compile(schema);

test('init writes a commented scene that runs, and the schema that its first line names', async () => {
  const folder = folderWith();
  expect(meniscus(['init'], folder).stdout).toBe('Wrote scene.yaml, scene.schema.json\n');
  const text = read(folder, 'scene.yaml');
  expect(text).toMatch(/^# The first one fills the domain.\nfluids:/m);
  const [, schema] = /^# yaml-language-server: \$schema=(.*)/.exec(text);
  expect(compile(JSON.parse(read(folder, schema)))(parse(text))).toBe(true);
  expect((await checkScene(join(folder, 'scene.yaml'), { backend: 'js' })).warnings).toEqual([]);
});

test('an example comes with the files that it needs', async () => {
  const folder = join(folderWith(), 'new');
  const [scene] = await initScene('porous-drainage', folder);
  await initScene('porous-drainage', join(folder, 'second try.yaml'));
  expect(readdirSync(folder)).toContain('porous-drainage.png');
  expect(parse(read(scene))).toEqual(parse(read(findScene('porous-drainage'))));
  expect((await checkScene(join(folder, 'second try.yaml'), { backend: 'js' })).cells).toEqual([280, 140]);
});

test.each(['porous-drainage.yaml', 'porous-drainage.png'])('init leaves a %s of yours alone', async (name) => {
  const folder = folderWith({ [name]: 'mine' });
  await expect(initScene('porous-drainage', folder)).rejects.toThrow(`${name} exists already`);
  expect([readdirSync(folder), read(folder, name)]).toEqual([[name], 'mine']);
});

test('a misspelt example is refused with the nearest name', async () => {
  await expect(initScene('cavty', folderWith())).rejects.toThrow('Did you mean "cavity"?');
});

test('the schema takes every bundled scene, and no mistake', () => {
  const validate = compile(sceneJsonSchema());
  expect(bundledScenes().filter((name) => !validate(parse(read(findScene(name)))))).toEqual([]);
  const text = read(findScene('starter'));
  const mistakes = [
    ['viscosity: 100', 'viscocity: 100'],
    ['density: 930', 'density: -930'],
    ['model: auto', 'model: colour-gradient'],
    ['type: sphere', 'type: ball'],
    ['[speed, 0]', '[speed]'],
  ];
  expect(mistakes.filter(([right, wrong]) => validate(parse(text.replace(right, wrong))))).toEqual([]);
});

test("a scene's schema has the keys of its plug-ins", () => {
  const folder = folderWith({
    'a.yaml': 'plugins: [mine.mjs]',
    'mine.mjs': "export default { probes: [{ type: 'mine', summary: 'My own.', options: {}, create() {} }] };",
  });
  expect(meniscus(['init', '--schema', 'a.yaml'], folder).status).toBe(0);
  const validate = compile(JSON.parse(read(folder, 'a.schema.json')));
  const scene = (type) => ({ ...parse(read(findScene('starter'))), probes: { one: { type } } });
  expect([validate(scene('mine')), validate(scene('yours'))]).toEqual([true, false]);
});

test('the reference that is generated lists every key of the schema', () => {
  const path = join(folderWith(), 'reference.md');
  execFileSync(process.execPath, [join(packageRoot, 'config', 'reference.js'), path]);
  const keys = new Set();
  JSON.stringify(sceneJsonSchema(), (key, value) => {
    if (key === 'properties') for (const name of Object.keys(value)) keys.add(name);
    return value;
  });
  const reference = read(path);
  expect([...keys].filter((key) => !reference.includes(`| \`${key}\` |`))).toEqual(['type']);
});
