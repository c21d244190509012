import fc from 'fast-check';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { checkScene, InputError } from '../../src/node.js';
import { folderWith, meniscus } from '../support/index.js';

const clean = `params: { speed: 5 mm/s }
domain:
  size: [400 µm, 200 um]
  cells: [16, 8]
  periodic: [x]
model: color-gradient
fluids:
  oil: { density: 930, viscosity: 24 mPa·s }
  water:
    density: 1000
    viscosity: 1e-3
interfaces:
  - { between: [oil, water], tension: 3 mN/m }
entities:
  lid: { face: y+, wall: { velocity: [speed, 0] } }
  drop: { shape: { type: sphere, center: [0.2 mm, 0.1 mm], radius: 0.07 mm }, fill: water }
probes:
  shape: { type: drops, fluid: water }
run: { steps: 10 }
`;

const saved = (content, name = 'scene.yaml') => join(folderWith({ [name]: content }), name);
async function figures(content, name?) {
  const { cells, dx, dt, lattice, dimensionless, schedule } = await checkScene(saved(content, name), { backend: 'js' });
  return { cells, dx, dt, lattice, dimensionless, schedule };
}
const refusal = (content) =>
  figures(content).then(
    () => 'accepted',
    (error) => (error instanceof InputError ? error.message : `fault: ${error.stack}`),
  );

describe('the same result comes from', () => {
  test.each([
    ['a byte-order mark and CRLF', `\uFEFF${clean.replaceAll('\n', '\r\n')}`],
    ['CR alone', clean.replaceAll('\n', '\r')],
    ['UTF-16', Buffer.from(`\uFEFF${clean}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(clean, 'utf16le').swap16()],
    ['spaces that do not break', clean.replaceAll(' ', '\u00A0')],
    ['other spellings', clean.replace('mPa·s', 'cP').replace('1e-3', '1E-3').replace('µm', 'μm')],
    ['accents typed in two ways', clean.replace('speed', 'cafe\u0301').replace('speed', 'caf\u00E9')],
    ['a comment in a code page', Buffer.concat([Buffer.from('# 20 °C\n', 'latin1'), Buffer.from(clean)])],
    ['an empty section and document marks', `---\n${clean}output:\n  # every: 1 ms\n---\n`],
    ['anchors and merges', clean.replace('oil: {', 'oil: &oil {').replace('    density', '    <<: *oil\n    density')],
    ['JSON with tabs, under a name in capitals', JSON.stringify(parse(clean), undefined, '\t'), 'Meine Szene.JSON'],
  ])('%s', async (_, content, name?) => {
    expect(await figures(content, name)).toEqual(await figures(clean));
  });

  test('names with spaces and in other scripts', async () => {
    const renamed = clean.replaceAll('water', 'вода 水').replaceAll('speed', 'गति').replace('lid', 'top lid');
    const [{ dt, cells }, expected] = [await figures(renamed, 'капля 1.YML'), await figures(clean)];
    expect([dt, cells]).toEqual([expected.dt, expected.cells]);
  });
});

const mistakes = [
  [
    'a misspelt key',
    'viscosity: 1e-3',
    'viscocity: 1e-3',
    /:11:5: fluids.water.viscocity: unknown key "viscocity". Did you mean "viscosity"\?/,
  ],
  [
    'a wrong type',
    'cells: [16, 8]',
    'cells: 16',
    /:4:3: domain.cells: expected a list, such as \[a, b\], but found 16/,
  ],
  [
    'an impossible value',
    'density: 1000',
    'density: -1',
    /:10:5: fluids.water.density: -1 is impossible here. It must be greater than 0/,
  ],
  [
    'a unit of the wrong dimension',
    '0.07 mm',
    '0.07 ms',
    /:16:\d+: entities.drop.shape.radius: expected a length \(m\), but "0.07 ms" is a time/,
  ],
  ['a misspelt section', 'entities:', 'entites:', /:14:1: .*Did you mean "entities"/],
  ['a misspelt model', 'color-gradient', 'colour-gradient', /:6:1: model: .*Did you mean "color-gradient"/],
  [
    'a misspelt option',
    'color-gradient',
    '{ type: color-gradient, colision: trt }',
    /:6:\d+: .*Did you mean "collision"/,
  ],
  ['a misspelt shape', 'sphere', 'spere', /:16:\d+: .*Did you mean "sphere"/],
  ['a misspelt "type"', 'type: sphere', 'typ: sphere', /:16:\d+: .*unknown key "typ". Did you mean "type"/],
  ['a misspelt fluid', 'fill: water', 'fill: watr', /:16:\d+: .*Did you mean "water"/],
  ['a misspelt face', 'y+', 'top', /:15:\d+: entities.lid.face: "top" is not valid here.* x-, x\+, y-, y\+/],
  ['a missing key', '    density: 1000\n', '', /:9:3: fluids.water.density: it is missing/],
  [
    'a truth value for a number',
    'density: 1000',
    'density: true',
    /:10:5: .*expected a number or a formula, but found true/,
  ],
  ['half a cell', '[16, 8]', '[16, 8.5]', /:4:15: domain.cells\[1\]: .*a whole number/],
  ['a vector of the wrong length', '[speed, 0]', '[speed, 0, 0]', /:15:\d+: .*3 entries, but the domain has 2 axes/],
  ['a mistake in a later param', '5 mm/s }', 'base,\n  base: 5 mmm }', /:2:3: params.base: "mmm" is not a unit/],
  [
    'a duplicate key',
    '  periodic',
    '  cells: [32, 16]\n  periodic',
    /:5:3: duplicate key "cells": it is on line 4 too/,
  ],
  ['a decimal comma', '1e-3', '0,001', /:11:5: .*"0,001" has a decimal comma/],
  ['a decimal comma in braces', '930', '930,5', /:8:19: "930,5" looks like a decimal comma. Write 930.5/],
  ['a decimal comma in a list', '400 µm', '0,4 mm', /:3:10: "0,4" looks like a decimal comma/],
  ['a comment with slashes', 'domain:', '// the box\ndomain:', /:2:1: a comment starts with "#"/],
  ['a tab', '  cells', '\tcells', /:4:1: a tab indents this line/],
  ['a second document', 'probes:', '---\nprobes:', /:17:1: the file holds a second document/],
  ['a tag', 'density: 1000', 'density: !!js/function f', /:10:14: tags/],
  ['a name that objects reserve', 'lid:', '__proto__:', /:15:3: "__proto__" cannot be a name/],
];
const withMistake = (right, wrong) => clean.replace(right, wrong);

test.each(mistakes)('%s is refused with its line, cause and remedy', async (_, right, wrong, message) => {
  expect(await refusal(withMistake(right, wrong))).toMatch(new RegExp(`scene.yaml${message.source}`));
});

test.each(mistakes.slice(0, 4))('%s ends the command with code 2', (_, right, wrong, message) => {
  const { status, stdout, stderr } = meniscus(['run', 'a.yaml'], folderWith({ 'a.yaml': withMistake(right, wrong) }));
  expect(stderr).toMatch(new RegExp(`^a.yaml${message.source}.*\n$`));
  expect([status, stdout]).toEqual([2, '']);
});

test('a value in a code page is refused', async () => {
  expect(await refusal(Buffer.from(clean, 'latin1'))).toMatch(/:3:10: .*code page. Save the file as UTF-8/);
});

test('a bad value from outside the file is named as such', async () => {
  await expect(checkScene(saved(clean), { set: { speed: '1,5' } })).rejects.toThrow(/params.speed: .*set for this run/);
  await expect(checkScene(saved(clean), { set: { sped: 1 } })).rejects.toThrow(/Did you mean "speed"/);
});

describe('limits', () => {
  const laughs = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`).join(', ')}]`);

  test.each([
    ['brackets', `run: ${'['.repeat(100_000)}`, /limit of 100 levels/],
    ['aliases that multiply', ['a0: &a0 1', ...laughs].join('\n'), /more than 1000000 values/],
    ['many aliases', `a: &a 1\nb: [${'*a, '.repeat(10_001)}]`, /more than 10000 aliases/],
    ['an alias inside itself', 'a: &a [*a]', /inside its own anchor/],
    ['an empty file', '# nothing\n', /it is empty/],
    ['a picture', Buffer.from('\x89PNG\r\n\x1a\n\0\0', 'latin1'), /not text/],
  ])('stop %s', async (_, content, cause) => {
    expect(await refusal(content)).toMatch(cause);
  });

  test('stop a file that is too large, by its size alone', async () => {
    const path = saved('');
    truncateSync(path, 2 ** 23 + 1);
    await expect(checkScene(path)).rejects.toThrow(/8388609 bytes are more than the limit of 8388608/);
  });

  test('leave room for a pack of spheres with a shared radius', async () => {
    const spheres = Array.from({ length: 300 }, () => '{ type: sphere, center: [0, 0], radius: *r }');
    const pack = `{ type: union, of: [{ type: sphere, center: [0, 0], radius: &r 0.1 mm }, ${spheres.join(', ')}] }`;
    expect(await refusal(clean.replace(/\{ type: sphere.*? mm \}/, pack))).toBe('accepted');
  });
});

test('a mutated scene loads or gives a clean error', async () => {
  const words = clean.split(/(?<=[\s,[\]{}:])|(?=[\s,[\]{}:])/);
  const strays = [
    '',
    '-1',
    '0',
    '1e308',
    '1e-300',
    '.nan',
    'null',
    '[]',
    '{}',
    'true',
    '"',
    '*a',
    '&a ',
    '<<',
    'constructor',
    'x',
    't',
  ];
  const places = words.flatMap((word, index) => (word.trim() ? index : []));
  const edit = fc.tuple(fc.constantFrom(...places), fc.constantFrom(...strays, ...new Set(words)));
  const outcomes = new Set();
  for (const edits of fc.sample(fc.array(edit, { minLength: 1, maxLength: 2 }), { seed: 5, numRuns: 400 })) {
    const text = edits.reduce((partial, [index, word]) => partial.with(index, word), words).join('');
    const outcome = await refusal(text);
    outcomes.add(outcome.startsWith('fault') ? `${outcome}\n${text}` : outcome === 'accepted');
  }
  expect(outcomes).toEqual(new Set([true, false]));
});
