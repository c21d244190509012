import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runScene } from '../../dist/node.js';
import { cliPath, folderWith, largest, largestDifference, meniscus } from '../support/index.js';
import { mpirun, requireMpi, runOnRanks } from '../support/mpi.js';
import { cavity, digestsOf, onWasm, readJson, readNpy, readText, record } from '../support/runs.js';
import { passingDiscs, unaware } from './plugins.js';
import { bubble, capsule, channel, corner, duct, front, merging } from './scenes.js';

const recorded = (scene, fields = ['velocity', 'pressure'], formats = ['npy']) => ({
  ...scene,
  output: { fields, formats, probesEvery: 1000 },
});
const until = (scene, steps) => ({ ...scene, run: { steps } });
const framesIn = (...path) => digestsOf(join(...path), (name) => /^(npy|csv|png)/.test(name));
/** A picture's colour bar depends on the frames before it. */
const arraysOf = (frames) => Object.fromEntries(Object.entries(frames).filter(([name]) => !name.startsWith('png')));
const numbersIn = (value) => (value && typeof value === 'object' ? Object.values(value).flatMap(numbersIn) : [value]);
const withPhase = ['velocity', 'pressure', 'fraction.water'];

const lattices = {
  channel: recorded(channel, ['velocity', 'pressure', 'solid'], ['npy', 'vtk', 'csv', 'png']),
  corner: recorded(corner, withPhase),
  duct: recorded(duct, withPhase),
  capsule: recorded(capsule, ['velocity', 'viscosity', 'points.middle', 'points.wrapped']),
  front: recorded(front('lattice'), [...withPhase, 'points.middle', 'points.wrapped']),
};

const alone = new Map();

/** The scene's frames and summary on one process without MPI. */
async function reference(scene, options = {}) {
  if (!alone.has(scene)) {
    const [out, events] = [folderWith(), []];
    const onStart = ({ events$ }) => events$.subscribe((event) => events.push(event));
    const summary = await runScene(scene, { backend: 'wasm', threads: 1, out, onStart, ...options });
    alone.set(scene, { out, frames: framesIn(out), summary, events });
  }
  return alone.get(scene);
}

async function expectSame(scene, out, outcome, options?) {
  const { frames, summary } = await reference(scene, options);
  expect(outcome.error).toBeUndefined();
  expect(Object.keys(frames).length).toBeGreaterThan(1);
  expect.soft(framesIn(out), out).toEqual(frames);
  const [found, wanted] = [outcome, summary].map(({ probes }) => numbersIn(probes));
  expect(found.length).toBe(wanted.length);
  expect.soft(largestDifference(found, wanted), out).toBeLessThan(1e-9);
}

/** The pressure in each piece that a .pvti file names must be that part of the whole array. */
function expectPieces(out, step) {
  const { values, shape } = readNpy(out, `npy/pressure-${step}.npy`);
  const pieces = [...readText(out, `vtk/fields-${step}.pvti`).matchAll(/<Piece Extent="(.*?)" Source="(.*?)"/g)];
  expect(pieces.map(([, extent]) => extent)).toEqual([
    '0 19 0 17 0 0',
    '19 36 0 17 0 0',
    '0 19 17 32 0 0',
    '19 36 17 32 0 0',
  ]);
  for (const [, extent, source] of pieces) {
    const [left, right, low, high] = extent.split(' ').map(Number);
    const bytes = readFileSync(join(out, 'vtk', source));
    const start = bytes.indexOf('\n_') + 10 + Number(/Name="pressure".*?offset="(\d+)"/.exec(bytes.toString())[1]);
    const wanted = values.filter((_, cell) => {
      const [x, y] = [cell % shape[1], Math.floor(cell / shape[1])];
      return x >= left && x <= right && y >= low && y <= high;
    });
    expect(bytes.toString()).toContain(`<Piece Extent="${extent}">`);
    expect(new Float64Array(Uint8Array.from(bytes.subarray(start, start + wanted.byteLength)).buffer)).toEqual(wanted);
  }
  expect(readText(out, 'vtk/run.pvd')).toContain(`file="fields-${step}.pvti"`);
}

test('four ranks of Open MPI give the fields, files and probes of one process', async (context) => {
  requireMpi(context, 'Open MPI');
  const folder = folderWith();
  const projected = recorded(bubble, withPhase);
  const runs = Object.entries({ ...lattices, projected }).map(([name, scene]) => [
    name,
    { scene, out: join(folder, name) },
  ]);
  const outcomes = await runOnRanks('Open MPI', 4, Object.fromEntries(runs));

  for (const [name, scene] of Object.entries(lattices)) await expectSame(scene, join(folder, name), outcomes[name]);
  expect(outcomes.corner).toMatchObject({ ranks: 4, probes: { drops: { count: 2 } } });
  // The post takes its cells from the third block.
  expect(outcomes.corner.blocks.map(({ first }) => first.join())).toEqual(['0,0', '20,0', '0,15', '21,15']);
  expectPieces(join(folder, 'channel'), '00000040');

  const { out } = await reference(projected);
  for (const field of withPhase) {
    const [found, wanted] = [join(folder, 'projected'), out].map(
      (path) => readNpy(path, `npy/${field}-00000010.npy`).values,
    );
    expect(largestDifference(found, wanted) / largest(wanted)).toBeLessThan(1e-7);
  }

  // What four ranks saved goes on without MPI.
  const longer = until(lattices.channel, 50);
  await record(longer, join(folder, 'channel'), { resume: true });
  expect(framesIn(folder, 'channel')).toMatchObject(arraysOf((await reference(longer)).frames));
});

test('two ranks of MPICH resume any checkpoint, run plug-ins, and refuse what would be wrong', async (context) => {
  requireMpi(context, 'MPICH');
  const folder = folderWith();
  const resumed = {};
  for (const name of ['channel', 'corner', 'capsule', 'front']) {
    resumed[name] = { scene: lattices[name], out: join(folder, name), resume: true };
    await record(until(lattices[name], 13), resumed[name].out);
  }
  const released = { out: join(folder, 'released'), resume: true };
  for (const out of [released.out, join(folder, 'alone')])
    cpSync(join(import.meta.dirname, '../fixtures/format-1'), out, { recursive: true });
  released.scene = until(readJson(released.out, 'run.json').scene, 61);

  const box = cavity({ domain: { size: [16, 12], periodic: ['x'] }, probes: {}, run: { steps: 10 } });
  const dyed = recorded({ ...box, probes: { corners: { type: 'corners' } } }, ['dye']);
  const racing = cavity({ params: { speed: 0.4, viscosity: 1e-4 }, run: { steps: 1000 }, output: {} });
  const refused = ['hostReader', 'farGatherer', 'unlocatedParticles', 'blockCounter', 'indexUser'];
  const outcomes = await runOnRanks('MPICH', 2, {
    ...resumed,
    released,
    dyed: { scene: dyed, plugin: 'unaware', out: join(folder, 'dyed') },
    merging: { scene: merging, plugin: 'passingDiscs' },
    threaded: { scene: box, threads: 2 },
    racing: { scene: racing, out: join(folder, 'racing') },
    tiny: { scene: cavity({ domain: { size: [3, 3] } }) },
    blockProbe: { scene: { ...box, probes: { where: { type: 'first' } } }, plugin: 'blockProbe' },
    readingProbe: { scene: { ...box, probes: { where: { type: 'first' } } }, plugin: 'readingProbe' },
    ...Object.fromEntries(refused.map((plugin) => [plugin, { scene: box, plugin }])),
  });

  for (const [name, { scene, out }] of Object.entries(resumed)) {
    expect(outcomes[name].error).toBeUndefined();
    expect.soft(framesIn(out), name).toMatchObject(arraysOf((await reference(scene)).frames));
  }
  await record(released.scene, join(folder, 'alone'), { resume: true });
  expect(outcomes.released.steps).toBe(61);
  expect(framesIn(released.out)).toEqual(framesIn(folder, 'alone'));
  await expectSame(dyed, join(folder, 'dyed'), outcomes.dyed, { plugins: [unaware] });

  const { events } = await reference(merging, { plugins: [passingDiscs] });
  expect(events.map(({ type }) => type)).toEqual(['coalescence', 'break-up']);
  expect(outcomes.merging.events).toEqual(events);

  // Three of the nine populations cross each of a block's 16 border cells, in f32.
  expect(outcomes.threaded).toMatchObject({ threads: 2, bytesSent: 10 * 16 * 3 * 4 });

  const divergence = await record(racing, folderWith()).catch(({ message }) => message.split('\n')[0]);
  expect(divergence).toMatch(/diverged at step/);
  expect(outcomes.racing.error).toContain(divergence);
  expect(readJson(folder, 'racing/summary.json').stopped).toBe('diverged');

  expect(outcomes.tiny.error).toMatch(/3 × 3 cells are too few for 2 ranks/);
  expect(outcomes.hostReader.error).toMatch(/"mine" cannot run on several ranks: it reads "dye" on the host/);
  expect(outcomes.farGatherer.error).toMatch(/"mine" cannot run on several ranks: it gathers "dye"/);
  expect(outcomes.unlocatedParticles.error).toMatch(/"mine" cannot run on several ranks: .*row\.locate/);
  expect(outcomes.blockCounter.error).toMatch(/The variable "total" differs from rank to rank/);
  expect(outcomes.indexUser.error).toMatch(/"mine" cannot run on several ranks: it uses cell\.index/);
  expect(outcomes.readingProbe.error).toMatch(/The probe "where" cannot run on several ranks: it reads "dye"/);
  expect(outcomes.blockProbe.error).toMatch(/The probe "where" differs from rank to rank/);
});

const command = [cliPath, 'run', 'scene.json', '--mpi', ...onWasm];

test('the command line runs on one rank', async (context) => {
  requireMpi(context, 'Open MPI');
  const folder = folderWith({ 'scene.json': JSON.stringify(lattices.corner) });
  const { code, stdout, stderr } = await mpirun('Open MPI', 1, [...command, '--json'], folder);
  expect(code, stderr).toBe(0);
  await expectSame(lattices.corner, join(folder, 'out/scene'), JSON.parse(stdout));
});

test('a failure on one rank ends them all, with its message', async (context) => {
  requireMpi(context, 'Open MPI');
  const folder = folderWith({
    'scene.json': JSON.stringify(cavity({ plugins: ['faulty.js'], run: { steps: 1e9 }, output: {} })),
    'faulty.js': `export default { setup(context) {
      const run = () => {
        if (context.grid.ranks.rank === 1 && context.world.time.value === 7) throw new Error('out of ink');
      };
      context.addSystem({ name: 'faulty', kind: 'host', phase: 'advect', run });
    } };`,
  });
  const { code, stderr } = await mpirun('Open MPI', 2, command, folder);
  expect(code, stderr).toBe(2);
  expect(stderr).toContain('Rank 1: System "faulty" failed: out of ink');
  expect(stderr.match(/Model single-phase/g)).toHaveLength(1);
  expect(readdirSync(join(folder, 'out'))).toEqual(['scene']);
  expect(existsSync(join(folder, 'out/scene/checkpoints/checkpoint-00000000.bin'))).toBe(true);
});

test('without MPI, --mpi says what to install', () => {
  const folder = folderWith({ 'scene.json': JSON.stringify(cavity()) });
  const { status, stderr } = meniscus(command.slice(1), folder, { MENISCUS_MPI: join(folder, 'libmpi.so') });
  expect(status).toBe(2);
  expect(stderr).toMatch(/--mpi needs an MPI library.*apt install openmpi-bin/);
});
