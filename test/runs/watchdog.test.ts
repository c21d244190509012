import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { defineField, definePlugin, defineProbe, DivergedError, math } from '../../src/node.js';
import { folderWith, largest, requireBackend, start } from '../support/index.js';
import { cavity, readJson, readNpy, readText, record } from '../support/runs.js';

const failureOf = (running) =>
  running.then(
    () => expect.unreachable('the run did not fail'),
    (error) => error,
  );

const unstable = cavity({
  params: { speed: 0.2, viscosity: 1e-5 },
  domain: { size: [24, 24] },
  model: { type: 'single-phase', collision: 'bgk' },
  run: { steps: 20_000 },
  output: { every: 70, probesEvery: 7, fields: ['velocity', 'pressure'], formats: ['npy'] },
});

/** A plug-in that puts a value into cell (4, 7) of a field of its own, or into a list, in the step that leads to `step`. */
function spoiler(step, value, { inList = false, thenFail = false } = {}) {
  return definePlugin({
    setup(context) {
      const { world, grid } = context;
      const domain = inList ? world.createList('beads') : grid;
      const dye = world.field(defineField({ name: 'dye', shape: 'scalar' }), domain);
      const run = async (host) => {
        if (inList) await host.resize(domain, 5);
        if (world.time.value === step - 1) (await host.write(dye))[0][inList ? 3 : grid.index([4, 7])] = value;
        if (thenFail && world.time.value === step + 2) throw new RangeError('Invalid array length');
      };
      context.addSystem({ name: 'spoil', kind: 'host', phase: 'advect', writes: [dye], run });
    },
  });
}

test('a flow that blows up is traced to its first bad step, and its last good state is kept', async () => {
  const out = folderWith();
  const error = await failureOf(record(unstable, out));
  expect(error).toBeInstanceOf(DivergedError);
  expect(error.message).toMatch(/at step \d+: the field "velocity" has run away .* at position \([\d.]+, [\d.]+\)/);
  expect(error.message).toMatch(/Likely cause: the viscosity is too low.*\nRemedy: use more cells/);

  const { steps, stopped, divergence, probes } = readJson(out, 'summary.json');
  expect([stopped, divergence]).toEqual(['diverged', error.divergence]);
  expect(divergence.step - steps).toBeGreaterThan(0);
  expect(divergence.step - steps).toBeLessThanOrEqual(70);
  expect(readText(out, 'probes.csv')).not.toMatch(/NaN|Infinity/);
  for (const name of readdirSync(join(out, 'npy')))
    expect(largest(readNpy(out, 'npy', name).values), name).toBeLessThan(2);

  const again = await start({ ...unstable, output: {} });
  const fastest = async () => {
    const { values } = await again.field('velocity');
    return largest(values.map((value, at) => Math.hypot(value, values[at ^ 1])));
  };
  await again.advance(steps);
  expect((await again.sample()).probes).toEqual(probes);
  await again.engine.advance(divergence.step - steps - 1);
  expect(await fastest()).toBeLessThanOrEqual(1);
  await again.engine.advance(1);
  expect(await fastest()).toBeGreaterThan(1);

  expect(await record({ ...unstable, run: { steps } }, out, { resume: true })).toMatchObject({ steps, probes });
});

test.for(['js', 'wasm', 'native'])("a NaN in a plug-in's field is found on %s", async (backend, context) => {
  await requireBackend(context, backend);
  const scene = cavity({ run: { steps: 500 }, output: {} });
  const error = await failureOf(record(scene, folderWith(), { backend, plugins: [spoiler(237, NaN)] }));
  expect(error.divergence).toMatchObject({ step: 237, field: 'dye', position: [4.5, 7.5], symptom: 'is NaN' });
  expect(error.message).toMatch(
    /unstable \("spoil"\)[^]*last good state, of step 200, is in .*checkpoint-00000200.bin/,
  );
});

test('a run without a folder fails too, however soon it ends', async () => {
  const simulation = await start(cavity({ run: { steps: 3 } }), { plugins: [spoiler(3, Infinity, { inList: true })] });
  await expect(simulation.run()).rejects.toThrow('at step 3: the field "dye" is infinite in row 3 of "beads"');
});

test("a system's own failure gives way to the divergence behind it, but only to one", async () => {
  const run = async (value) => (await start(cavity(), { plugins: [spoiler(5, value, { thenFail: true })] })).run();
  await expect(run(NaN)).rejects.toThrow(DivergedError);
  await expect(run(1)).rejects.toThrow('Invalid array length');
});

test('the checkpoint is the last good state if the steps since cannot be repeated', async () => {
  const onStart = (simulation) =>
    simulation.probes$.subscribe(({ step }) => step === 10 && simulation.set('speed', 0.01));
  const error = await failureOf(record(cavity(), folderWith(), { plugins: [spoiler(35, NaN)], onStart }));
  expect([error.summary.steps, error.divergence.step]).toEqual([0, 40]);
});

test('an initial state that is not finite is never written', async () => {
  const out = folderWith();
  const error = await failureOf(record(cavity({ entities: { flow: { velocity: ['0.01 * sqrt(5 - x)', 0] } } }), out));
  expect(error.message).toMatch(/at step 0: the field "velocity" is NaN[^]*initial state/);
  expect(readdirSync(out).sort()).toEqual(['run.json', 'summary.json']);
});

test('a NaN in an output field stops the run, and one in a probe is left out with a warning', async () => {
  const plugin = definePlugin({
    probes: [defineProbe({ type: 'ratio', summary: '', options: {}, create: () => async () => NaN })],
    setup: (context) =>
      context.addField({
        name: 'root',
        shape: 'scalar',
        kind: 'number',
        value: ({ position }) => math`sqrt(12 - ${position[0]})`,
      }),
  });
  const plugins = [plugin];
  await expect(record(cavity({ output: { fields: ['root'] } }), folderWith(), { plugins })).rejects.toThrow(
    'the field "root" is NaN at position (12.5, 0.5)',
  );
  const out = folderWith();
  const { warnings } = await record(cavity({ probes: { share: { type: 'ratio' } }, run: { steps: 10 } }), out, {
    plugins,
  });
  expect(warnings.join()).toContain('"share" has no finite value');
  expect(readText(out, 'probes.csv')).toBe('step,time,share\n0,0,\n10,10,\n');
});
