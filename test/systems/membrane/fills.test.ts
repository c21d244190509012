import { expect, test } from 'vitest';
import { prepareScene } from '../../../src/node.js';
import { expectAgreement } from '../../support/gpu.js';
import { fieldsAfter, folderWith, requireBackend, start } from '../../support/index.js';
import { record, resultsIn } from '../../support/runs.js';
import { ball, box, plasma, total } from './support.js';

const twoFluids = {
  fluids: { oil: plasma, water: plasma },
  interfaces: [{ between: ['oil', 'water'], tension: 0.01 }],
  probes: { skins: { type: 'membrane' }, drops: { type: 'drops', fluid: 'water' } },
};
const membrane = { stretching: 0.02, lennardJones: { epsilon: 3, sigma: 10 } };
const body = (x, radius, fill = 'water') => ({ shape: ball([x, 15], radius), fill, membrane });
const pressed = box([48, 30], { a: body(14, 8), b: body(32, 6.5) }, twoFluids);
const massOf = async (simulation) => total((await simulation.field('density.water')).values);
const readings = async (simulation) => (await simulation.sample()).probes;

// One model for each way of holding a fluid.
test.each(['color-gradient', 'allen-cahn', 'cahn-hilliard'])(
  'under %s, fills that are pressed together stay in their membranes',
  async (model) => {
    const simulation = await start({ ...pressed, model });
    const [mass, before] = [await massOf(simulation), await readings(simulation)];
    await simulation.advance(2000);
    const { drops, skins } = await readings(simulation);
    expect(drops.count).toBe(2);
    expect(Math.abs(skins.bodies[0].centroid[0] - skins.bodies[1].centroid[0])).toBeLessThan(17);
    drops.drops.forEach(({ volume, centroid }, each) => {
      expect(Math.abs(volume / before.drops.drops[each].volume - 1)).toBeLessThan(0.05);
      expect(Math.abs(centroid[0] - skins.bodies[each].centroid[0])).toBeLessThan(0.3);
    });
    expect((await massOf(simulation)) / mass).toBeCloseTo(1, 5);
  },
);

test('without the tie they join', async () => {
  const simulation = await start({ ...pressed, systems: { 'membrane-fill.water': false } });
  await simulation.advance(2000);
  expect((await readings(simulation)).drops.count).toBe(1);
});

test('the tie keeps the mass to round-off beside a solid, also with the first fluid inside', async () => {
  const loose = { stretching: 0.02, repulsion: { strength: 0 } };
  const entities = {
    bath: { fill: 'water', velocity: [0.01, 0] },
    post: { shape: ball([25, 17], 4), wall: {} },
    a: { ...body(13, 7, 'oil'), membrane: loose },
  };
  const simulation = await start(box([36, 30], entities, { ...twoFluids, precision: 'f64' }));
  expect(simulation.engine.plan.schedule.systems.map(({ name }) => name)).toContain('membrane-fill.water');
  const mass = await massOf(simulation);
  await simulation.advance(300);
  expect((await massOf(simulation)) / mass).toBeCloseTo(1, 12);
});

test('a body that leaves takes its fill with it, and gives none to the next', async () => {
  const entities = {
    in: { face: 'x-', inlet: { velocity: [0.03, 0] } },
    out: { face: 'x+', outlet: {} },
    wind: { velocity: [0.03, 0] },
    ...Object.fromEntries([12, 58].map((x) => [`at ${x}`, { ...body(x, 7), membrane: { stretching: 0.02 } }])),
  };
  const simulation = await start(box([], entities, { ...twoFluids, domain: { size: [72, 30], periodic: ['y'] } }));
  const mass = await massOf(simulation);
  await simulation.advance(1100);
  expect((await readings(simulation)).skins.count).toBe(1);
  expect(Math.abs((await massOf(simulation)) / mass / 0.5 - 1)).toBeLessThan(0.05);
});

test('native gives the bits of wasm, and a resumed run those of a whole one', async (context) => {
  const lasting = (steps) => ({ ...pressed, run: { steps }, output: { every: 31, formats: ['npy'] } });
  const [whole, parts] = [folderWith(), folderWith()];
  await record(lasting(62), whole);
  await record(lasting(31), parts);
  await record(lasting(62), parts, { resume: true });
  expect(resultsIn(parts)).toEqual(resultsIn(whole));
  await requireBackend(context, 'native');
  const after = (options) => fieldsAfter(pressed, 40, options, ['fraction.water']);
  expect(await after({ backend: 'native', threads: 2 })).toEqual(await after({}));
});

test('gpujs agrees with wasm', async () => {
  const names = ['velocity', 'fraction.water'];
  const simulation = await start(pressed, { backend: 'gpujs' });
  await simulation.advance(4);
  expectAgreement((await simulation.frame(names)).fields, await fieldsAfter(pressed, 4, {}, names));
});

test('only a free drop of the same fluid draws a warning', async () => {
  const warningsOf = async (scene) => [...(await prepareScene(scene, { backend: 'wasm' })).context.warnings].join();
  expect(await warningsOf(pressed)).not.toMatch(/membrane/);
  const b = { shape: ball([32, 15], 6), fill: 'water' };
  expect(await warningsOf({ ...pressed, entities: { ...pressed.entities, b } })).toMatch(
    /entities\.a\.membrane.*"b" is a free drop/,
  );
});
