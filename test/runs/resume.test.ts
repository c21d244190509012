import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { defineField, definePlugin, InputError, StorageError } from '../../src/node.js';
import { folderWith, largestDifference, requireBackend } from '../support/index.js';
import { cavity, digestsOf, readCsv, readJson, readNpy, readText, record, resultsIn } from '../support/runs.js';

const resume = { resume: true };
const everything = {
  every: 20,
  probesEvery: 5,
  fields: ['velocity', 'pressure'],
  formats: ['npy', 'vtk', 'csv', 'gif'],
};
const checkpointsIn = (out) => readdirSync(join(out, 'checkpoints'));

/** Options that interrupt a run at a step, which must be one with a sample. */
function interruptAt(step, more = (simulation) => simulation) {
  const controller = new AbortController();
  const onStart = (simulation) => {
    more(simulation);
    simulation.probes$.subscribe((sample) => sample.step === step && controller.abort());
  };
  return { signal: controller.signal, onStart };
}

async function uninterrupted(scene, options = {}) {
  const out = folderWith();
  await record(scene, out, options);
  return resultsIn(out);
}

describe('a resumed run', () => {
  test('writes what an uninterrupted one does, in every format', async () => {
    // The lid slows down, so a colour bar that forgot its ends would show.
    const entities = { lid: { face: 'y+', wall: { velocity: ['speed * exp(-t / 9)', 0] } } };
    const [scene, out] = [cavity({ entities, output: everything }), folderWith()];
    expect(await record(scene, out, interruptAt(25))).toMatchObject({ stopped: 'interrupted', steps: 25 });
    expect(await record(scene, out, resume)).toMatchObject({ stopped: 'steps', steps: 40 });
    expect(resultsIn(out)).toEqual(await uninterrupted(scene));
  });

  test.for(['js', 'native'])('goes on with the back end %s', async (backend, context) => {
    await requireBackend(context, backend);
    const [scene, out, whole] = [cavity({ precision: 'f64' }), folderWith(), folderWith()];
    await record(scene, whole);
    await record({ ...scene, run: { steps: 15 } }, out);
    await record(scene, out, { ...resume, backend });
    const [found, expected] = [out, whole].map((folder) => readNpy(folder, 'npy/velocity-00000040.npy').values);
    expect(largestDifference(found, expected)).toBe(0);
    expect(readCsv(out, 'probes.csv').map(([step]) => step)).toEqual(['step', '0', '10', '15', '20', '30', '40']);
  });

  test('changes nothing once it has finished', async () => {
    const out = folderWith();
    await record(cavity(), out);
    const before = digestsOf(out);
    await record(cavity(), out, resume);
    expect(digestsOf(out)).toEqual(before);
  });

  test('becomes steady at the same step, and then stays stopped', async () => {
    const scene = cavity({ run: { steady: 1e-4 }, output: { probesEvery: 50 } });
    const { steps } = await record(scene, folderWith());
    const out = folderWith();
    await record(scene, out, interruptAt(steps - 50));
    for (let turn = 0; turn < 2; turn++)
      expect(await record(scene, out, resume)).toMatchObject({ steps, stopped: 'steady' });
    expect((await record({ ...scene, run: { steady: 1e-6 } }, out, resume)).steps).toBeGreaterThan(steps);
  });

  test('keeps the params that were set while it ran', async () => {
    const slowDown = (simulation) =>
      simulation.probes$.subscribe(({ step }) => step === 10 && simulation.set('speed', 0.01));
    const out = folderWith();
    await record(cavity(), out, interruptAt(20, slowDown));
    await record(cavity(), out, resume);
    expect(resultsIn(out)).toEqual(await uninterrupted(cavity(), { onStart: slowDown }));
    expect(resultsIn(out)).not.toEqual(await uninterrupted(cavity()));
  });

  test("keeps a plug-in's lists, variables and ghost cells", async () => {
    const seen = [];
    const plugin = definePlugin({
      setup(context) {
        const { world, grid } = context;
        const [list, calls] = [world.createList('marks'), world.variable('calls', -Infinity)];
        const marks = world.field(defineField({ name: 'mark', shape: 2, type: 'integer' }), list);
        const edge = world.field(defineField({ name: 'edge', shape: 'scalar', outside: 'kept' }));
        const run = async (host) => {
          await host.resize(list, list.count + 1);
          const [, steps] = await host.write(marks);
          steps[list.count - 1] = calls.value = world.time.value;
          seen.push([[...steps], ++(await host.write(edge))[0][grid.index([-1, 10])]]);
        };
        const before = async () => void seen.push(calls.value);
        context.addSystem(
          { name: 'look', kind: 'host', phase: 'prepare', run: before },
          { name: 'mark', kind: 'host', phase: 'advect', writes: [marks, edge], run },
        );
      },
    });
    const out = folderWith();
    for (const steps of [0, 2, 3]) await record(cavity({ run: { steps } }), out, { ...resume, plugins: [plugin] });
    expect(seen).toEqual([-Infinity, [[0], 1], 0, [[0, 1], 2], 1, [[0, 1, 2], 3]]);
    await expect(record(cavity(), out, resume)).rejects.toThrow(
      'it holds "edge" on "lattice", which the scene does not have',
    );
  });

  test('starts at step 0 where a run got no further', async () => {
    const out = folderWith();
    await record(cavity(), out, { ...resume, ...interruptAt(10) });
    rmSync(join(out, 'checkpoints'), { recursive: true });
    await record(cavity(), out, resume);
    expect(resultsIn(out)).toEqual(await uninterrupted(cavity()));
  });

  test('goes on with a history that a spreadsheet has saved, and says so if it is gone', async () => {
    const out = folderWith();
    await record(cavity({ run: { steps: 20 } }), out);
    writeFileSync(join(out, 'probes.csv'), `\uFEFF${readText(out, 'probes.csv').replaceAll('\n', '\r\n')}30,3`);
    await record(cavity(), out, resume);
    expect(
      readCsv(out, 'probes.csv')
        .slice(1)
        .map(([step]) => step),
    ).toEqual(['0', '10', '20', '30', '40']);
    rmSync(join(out, 'probes.csv'));
    const { warnings } = await record(cavity({ run: { steps: 50 } }), out, resume);
    expect(warnings.join()).toContain('probes.csv has lost its rows');
    expect(readCsv(out, 'probes.csv').map(([step]) => step)).toEqual(['step', '40', '50']);
  });
});

describe('a changed scene', () => {
  const water = { density: 1, viscosity: 0.05 };
  const wavy = (speed) => ({
    params: { speed, viscosity: 0.05 },
    entities: { flow: { velocity: ['speed * sin(y)', 0] } },
  });

  test.for([
    [{}, { params: { speed: 0.05, viscosity: 0.1 } }, 'fluids.water.viscosity: was 0.05, and is now 0.1'],
    [{}, { domain: { size: [13, 12] } }, 'domain.size[1]: was 10, and is now 12'],
    [{}, { precision: 'f64' }, 'precision: was f32, and is now f64'],
    [{}, { entities: {} }, 'entities.lid: was given, and is now absent'],
    [{}, { model: { type: 'single-phase', collision: 'bgk' } }, /model.collision: was \w+, and is now bgk/],
    [wavy(0.01), wavy(0.02), 'params.speed: was 0.01, and is now 0.02'],
  ])('is refused, with what differs (%#)', async ([first, second, message]) => {
    const out = folderWith();
    await record(cavity({ ...first, run: { steps: 1 } }), out);
    const before = digestsOf(out);
    await expect(record(cavity(second), out, resume)).rejects.toThrow(message);
    expect(digestsOf(out)).toEqual(before);
  });

  test('is refused if a file that it reads has changed, or if it ends before the checkpoint', async () => {
    const folder = folderWith({ 'table.txt': 'one' });
    const [out, table] = [join(folder, 'out'), join(folder, 'table.txt')];
    const plugins = [definePlugin({ setup: async (context) => void (await context.readFile(table, {})) })];
    await record(cavity(), out, { plugins });
    await expect(record(cavity({ run: { steps: 30 } }), out, { ...resume, plugins })).rejects.toThrow(
      'is at step 40, and the scene ends at step 30',
    );
    writeFileSync(table, 'two');
    await expect(record(cavity(), out, { ...resume, plugins })).rejects.toThrow('table.txt" has changed');
  });

  test('is accepted if only its length, its output or its spelling differs', async () => {
    const out = folderWith();
    await record(cavity({ params: { speed: 0.05, viscosity: 0.05, length: 10 }, run: { steps: 'length' } }), out);
    const keys = { params: { speed: '0.1 / 2', length: 30 }, fluids: { water }, model: 'single-phase' };
    const scene = cavity({ ...keys, run: { steps: 'length' }, output: { every: 15, formats: ['vtk'] } });
    expect((await record(scene, out, resume)).steps).toBe(30);
    expect(readdirSync(join(out, 'vtk'))).toEqual(['fields-00000015.vti', 'fields-00000030.vti', 'run.pvd']);
  });

  test('keeps the time step that was chosen for it', async () => {
    const scene = (run) =>
      cavity({ units: 'si', domain: { size: [13, 10], spacing: 1 }, fluids: { water }, output: {}, run });
    const out = folderWith();
    await record(scene({ steps: 2, dt: 0.3 }), out);
    expect(await record(scene({ time: 3 }), out, resume)).toMatchObject({ dt: 0.3, steps: 10 });
    await expect(record(scene({ time: 6, dt: 0.2 }), out, resume)).rejects.toThrow('run.dt: was 0.3, and is now 0.2');
  });
});

describe('checkpoints', () => {
  const scene = cavity({ run: { steps: 40, checkpointEvery: 15 }, output: { ...everything, fields: ['velocity'] } });
  const damage = (path) =>
    writeFileSync(
      path,
      readFileSync(path).map((byte, at) => (at === 3000 ? byte ^ 1 : byte)),
    );

  test('are kept two at a time, and the one before stands in for a damaged one', async () => {
    const out = folderWith();
    await record(scene, out);
    const expected = resultsIn(out);
    expect(checkpointsIn(out)).toEqual(['checkpoint-00000030.bin', 'checkpoint-00000040.bin']);
    damage(join(out, 'checkpoints', checkpointsIn(out)[1]));
    const { warnings } = await record(scene, out, resume);
    expect(warnings.join()).toMatch(/checkpoint-00000040.bin is damaged: its checksum .* of step 30, is used/);
    expect(resultsIn(out)).toEqual(expected);

    for (const name of checkpointsIn(out)) damage(join(out, 'checkpoints', name));
    await expect(record(scene, out, resume)).rejects.toThrow('No whole checkpoint is left');
    expect(resultsIn(out)).toEqual(expected);
  });

  test.for(['checkpoints/checkpoint-00000030.bin', 'npy/velocity-00000020.npy'])(
    'stay whole when the disk is full at %s',
    async (file, context) => {
      context.skip(!existsSync('/dev/full'), 'the system has no /dev/full');
      const out = folderWith();
      const fill = (simulation) =>
        simulation.probes$.subscribe(({ step }) => step === 15 && symlinkSync('/dev/full', join(out, `${file}.part`)));
      const failure = await record(scene, out, { onStart: fill }).catch((error) => error);
      expect(failure).toBeInstanceOf(StorageError);
      expect(failure.message).toContain(`${file}.part: the disk is full`);
      expect(checkpointsIn(out)).toEqual(['checkpoint-00000000.bin', 'checkpoint-00000015.bin']);
      expect((await record(scene, out, resume)).warnings).toEqual([]);
      expect(resultsIn(out)).toEqual(await uninterrupted(scene));
    },
  );

  test('of format 1 still open, and continue towards the exact solution', async () => {
    const out = folderWith();
    cpSync(join(import.meta.dirname, '../fixtures/format-1'), out, { recursive: true });
    const { scene } = readJson(out, 'run.json');
    let from;
    const onStart = ({ instant }) => (from = instant.step);
    const { warnings } = await record({ ...scene, run: { steps: 61 } }, out, { ...resume, onStart });
    expect([from, warnings]).toEqual([31, []]);
    expect(readCsv(out, 'probes.csv').map(([step]) => step)).toEqual(['step', '0', '31', '61']);
    // A shear wave decays as exp(−ν k² t).
    const k = (2 * Math.PI) / 32;
    const { values } = readNpy(out, 'npy/velocity-00000061.npy');
    const exact = values.map((_, at) =>
      at % 2 ? 0 : 0.01 * Math.exp(-0.1 * k * k * 61) * Math.sin(k * (Math.floor(at / 4) + 0.5)),
    );
    expect(largestDifference(values, exact)).toBeLessThan(5e-5);
  });
});

describe('an earlier run', () => {
  test('is replaced only when that is asked for, and then no other file goes with it', async () => {
    const out = folderWith({ 'notes.txt': 'mine', 'holiday.gif': 'mine' });
    await record(cavity({ output: { ...everything, every: 40 } }), out);
    const before = digestsOf(out);
    await expect(record(cavity(), out)).rejects.toThrow(/holds the output of an earlier run.*--resume.*--overwrite/);
    await expect(record(cavity({ fluids: {} }), out, { overwrite: true })).rejects.toThrow(InputError);
    expect(digestsOf(out)).toEqual(before);
    await record(cavity({ run: { steps: 1 }, output: {} }), out, { overwrite: true });
    expect(Object.keys(digestsOf(out)).sort()).toEqual([
      'checkpoints/checkpoint-00000000.bin',
      'checkpoints/checkpoint-00000001.bin',
      ...['holiday.gif', 'notes.txt', 'probes.csv', 'run.json', 'summary.json'],
    ]);
  });

  test('is safe from --resume when it is not known to be of this scene', async () => {
    const out = folderWith({ 'probes.csv': 'from another program' });
    await expect(record(cavity(), out, resume)).rejects.toThrow('no checkpoint to resume from');
    expect(readText(out, 'probes.csv')).toBe('from another program');
  });

  test('that is still going keeps others out of its folder', async () => {
    const out = folderWith();
    let refusal;
    const intrude = async () => (refusal ??= await record(cavity(), out, resume).catch((error) => error));
    await record(cavity(), out, { onStart: (simulation) => simulation.consume(simulation.probes$, intrude) });
    expect(refusal.message).toContain(`Process ${process.pid} is still running in`);
  });
});
