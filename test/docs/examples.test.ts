import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { serveViewer } from '../../src/cli/view/server.js';
import { analyzeScheme, bundledScenes, createSimulation, packageRoot, runScene } from '../../src/node.js';
import { binaryStl, boxTriangles, npy, png } from '../geometry/makers.js';
import { folderWith, largest, meniscus, start } from '../support/index.js';
import { blocks, blockWith, browserProgram, pages, proseOf, tutorials } from './blocks.js';
import { checkCommand, commandNames } from './commands.js';

const covered = new Set([...Object.values(tutorials), browserProgram, blockWith('docs/architecture.md', '─►')]);

/** Tests the one block of a page that holds the mark. */
function example(page, mark, name, check) {
  const text = blockWith(page, mark);
  covered.add(text);
  test(`${page}: ${name}`, () => check(text));
}

/** Tests all blocks of a kind. */
function examples(name, isOfKind, check) {
  for (const block of blocks.filter(isOfKind)) {
    covered.add(block.text);
    test(`${block.place}: ${name}`, () => check(block.text));
  }
}

const saved = (scene, files = {}) =>
  join(folderWith({ ...files, 'scene.yaml': typeof scene === 'string' ? scene : JSON.stringify(scene) }), 'scene.yaml');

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

test.each(bundledScenes())('the bundled scene %s takes its first steps', expectSteps);

const isScene = ({ text }) => /^domain:/m.test(text) && /^run:/m.test(text) && !/^plugins:/m.test(text);
const isFirstRead = ({ page }) => ['README.md', 'docs/first-scene.md', 'docs/boundaries.md'].includes(page);

examples(
  'the scene runs without a warning',
  (block) => isScene(block) && isFirstRead(block),
  async (text) => {
    const simulation = await start(saved(text));
    await simulation.advance(50);
    expect(largest((await simulation.field('velocity')).values)).toBeGreaterThan(1e-3);
    expect([...simulation.prepared.context.warnings]).toEqual([]);
  },
);

examples(
  'the scene takes its first steps',
  (block) => isScene(block) && !isFirstRead(block),
  (text) => expectSteps(saved(text)),
);

examples(
  'the commands are understood',
  ({ language }) => language === 'sh',
  async (text) => {
    for (const line of text.replaceAll('\\\n', ' ').split('\n')) await checkCommand(line);
  },
);

test('the commands in running text are understood', async () => {
  const lines = pages.flatMap((page) =>
    [...proseOf(page).matchAll(/`((?:npx |npm |meniscus )[^`]+)`/g)].map(([, line]) => line.replaceAll('\n', ' ')),
  );
  expect(lines.length).toBeGreaterThan(20);
  for (const line of new Set(lines)) {
    const [, nameAlone] = /meniscus (\w+)$/.exec(line) ?? [];
    if (nameAlone) expect(commandNames).toContain(nameAlone);
    else await expect(checkCommand(line), line).resolves.not.toThrow();
  }
});

test.each([
  'meniscus run cavity --outt here',
  'meniscus run cavityy',
  'meniscus sweep cavity --vary nothing=1,2',
  'meniscus validate nothing',
  'meniscus bench nothing',
  'npm run nothing',
  'make all',
])('a wrong command would be noticed: %s', (line) => expect(checkCommand(line)).rejects.toThrow());

const firstScene = blockWith('docs/first-scene.md', 'domain:');

example('docs/first-scene.md', 'createSimulation', 'the program runs', (text) => {
  const folder = folderWith({ 'shear.yaml': firstScene, 'shear.mjs': text });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(packageRoot, join(folder, 'node_modules', 'meniscus'));
  const { status, stdout, stderr } = spawnSync(process.execPath, ['shear.mjs'], { cwd: folder, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^0 /);
});

/** A cube of water, 12 cells a side, with these keys. */
const cube = (side, keys) => ({
  domain: { size: [side, side, side], cells: [12, 12, 12] },
  fluids: { water: { density: 1000, viscosity: 1e-3 } },
  run: { steps: 2, dt: 1e-9 },
  ...keys,
});

async function solidCells(side, entities, files) {
  const simulation = await start(saved(cube(side, { entities }), files));
  return (await simulation.field('solid')).values.filter(Boolean).length;
}

const asWall = (text) => ({ part: { ...parse(text), wall: {} } });
const stlBox = (min, max) => binaryStl(boxTriangles(min, max));

example('docs/geometry.md', 'channel.stl', 'all but the channel is solid', async (text) => {
  const files = { 'channel.stl': stlBox([-1, 4, 4], [13, 8, 8]) };
  expect(await solidCells('12 mm', parse(text), files)).toBe(12 ** 3 - 12 * 4 * 4);
});

example('docs/geometry.md', 'part.stl', 'the mesh is turned and moved into the box', async (text) => {
  expect(await solidCells('12 mm', asWall(text), { 'part.stl': stlBox([1, -4, 0], [6, 1, 3]) })).toBe(5 * 5 * 3);
});

example('docs/geometry.md', 'mask.png', 'the dark pixels are solid', async (text) => {
  const [shape, mask] = [parse(text).shape, png(['##..', '#...'])];
  const domain = { size: ['120 um', '10 um'], spacing: '5 um' };
  const simulation = await start(
    saved(cube(0, { domain, entities: { part: { shape, wall: {} } } }), { 'mask.png': mask }),
  );
  const { values } = await simulation.field('solid');
  expect([...values.keys()].filter((cell) => values[cell])).toEqual([20, 24 + 20, 24 + 21]);
});

example('docs/geometry.md', 'rock.raw', 'the bright voxels are solid', async (text) => {
  const voxels = new Uint16Array(400 * 300 * 200).fill(17_000).fill(19_000, 0, 400 * 300 * 2);
  expect(await solidCells('12 * 5.3 um', asWall(text), { 'rock.raw': voxels })).toBe(2 * 12 * 12);
});

example('docs/geometry.md', 'rock.npy', 'the listed labels are solid', async (text) => {
  const labels = Uint8Array.from({ length: 12 ** 3 }, (_, voxel) => Math.floor(voxel / 432));
  expect(await solidCells('12 mm', asWall(text), { 'rock.npy': npy('|u1', [12, 12, 12], labels) })).toBe(2 * 432);
});

example('docs/membranes.md', 'red-cell', 'the cell has the volume of a red blood cell', async (text) => {
  const domain = { size: ['20 um', '20 um', '20 um'], cells: [24, 24, 24] };
  const { probes } = await (await start(cube(0, { domain, ...parse(text) }))).run();
  // Evans and Fung (1972).
  expect(Math.abs(probes.cell.volume / 94e-18 - 1)).toBeLessThan(0.1);
});

example('docs/back-ends.md', 'recolor:', 'one system runs on another back end', async (text) => {
  const scene = { ...parse(firstScene), ...parse(text), run: { steps: 1 } };
  scene.domain.cells = [16, 8];
  const simulation = await start(scene);
  expect((await simulation.run()).steps).toBe(1);
  expect([...simulation.prepared.plan.choices.values()].map(({ provider }) => provider.name)).toContain('gpujs');
});

const scheme = blockWith('docs/analysis.md', 'moments:');
covered.add(scheme);

example('docs/analysis.md', 'first step', 'analyze prints these lines for the scheme', (text) => {
  const { stdout } = meniscus(['analyze', 'scheme.yaml'], folderWith({ 'scheme.yaml': scheme }));
  const linesOf = (all) => all.trim().replace(/ +/g, ' ').split(/\n ?/);
  expect(linesOf(stdout)).toEqual(expect.arrayContaining(linesOf(text)));
});

example('docs/analysis.md', 'weight:', 'the stencil is the smooth start', (text) => {
  const [given, derived] = [parse(text), { start: 'smooth' }].map((keys) =>
    analyzeScheme({ ...parse(scheme), ...keys }),
  );
  expect(given.start).toEqual(derived.start);
  expect(given.acoustic.matchesDissipation).toBe(true);
});

example('docs/runs.md', 'The run diverged', 'a run that diverges says this, with its own numbers', async (text) => {
  const scene = {
    domain: { size: ['10 mm', '10 mm'], cells: [32, 32] },
    model: { type: 'single-phase', collision: 'bgk' },
    fluids: { water: { density: 1000, viscosity: 1e-3 } },
    entities: { lid: { face: 'y+', wall: { velocity: [2, 0] } } },
    run: { time: 1, dt: 2.5e-5 },
  };
  const { message } = await runScene(scene, { backend: 'wasm', threads: 1, out: folderWith() }).catch((error) => error);
  const wording = (all) =>
    all
      .trim()
      .replace(/\S+checkpoints/, '')
      .replace(/\d[\d.]*/g, '#');
  expect(wording(message)).toBe(wording(text));
});

example('docs/viewer.md', 'Cross-Origin', 'the server sends these headers', async (text) => {
  const server = await serveViewer(join(packageRoot, 'dist', 'viewer'), {}, 0);
  onTestFinished(() => void server.close().closeAllConnections());
  const { headers } = await fetch(`http://127.0.0.1:${(server.address() as { port: number }).port}/`);
  for (const [name, value] of Object.entries(parse(text))) expect(headers.get(name)).toBe(value);
});

test('every code block of the manual has a test', () => {
  expect(blocks.filter(({ text }) => !covered.has(text)).map(({ place }) => place)).toEqual([]);
});
