import { describe, expect, test } from 'vitest';
import { checkScene } from '../../src/node.js';
import { collisionAsymmetry } from '../../src/validation/cases/projection.js';
import { circularity, risingBubble } from '../../src/validation/rising-bubble.js';
import { fieldsAfter, largest, largestDifference, start } from '../support/index.js';

const options = { backend: 'wasm', threads: 1 };
const linkModels = ['allen-cahn-projection', 'projection', 'allen-cahn'];
const disc = (center, radius) => ({ type: 'sphere', center, radius });

const [air, water] = [
  { density: 1.2, viscosity: 1.8e-5 },
  { density: 998, viscosity: 1e-3 },
];
const waterDrop = {
  domain: { size: [4e-3, 4e-3], cells: [40, 40] },
  fluids: { air, water },
  interfaces: [{ between: ['air', 'water'], tension: 0.072 }],
  entities: { drop: { shape: disc([2e-3, 2.5e-3], 1e-3), fill: 'water' } },
  probes: { drop: { type: 'drops', fluid: 'water' } },
  run: { time: 0.005 },
};

/** In lattice units, with the heavier fluid first. */
const inLattice = (model, size, periodic, entities, more = {}) => ({
  units: 'lattice',
  domain: { size, periodic },
  model,
  fluids: {
    liquid: { density: 1, viscosity: 0.3 },
    gas: { density: model.includes?.('allen') ? 0.1 : 1, viscosity: 0.03 },
  },
  interfaces: [{ between: ['liquid', 'gas'], tension: 0.02 }],
  entities,
  run: { steps: 1 },
  ...more,
});

describe('water and air', () => {
  test('get a model with its reason', async () => {
    expect(JSON.stringify(await checkScene(waterDrop))).toMatch(/allen-cahn-projection.*factor of 832/);
  });

  test.each(linkModels)("hold Laplace's pressure in a drop at rest, with %s", async (model) => {
    const simulation = await start({ ...waterDrop, model, run: { time: model === 'allen-cahn' ? 0.01 : 0.003 } });
    await simulation.run();
    const { values } = await simulation.field('pressure');
    expect((values[25 * 40 + 20] - values[0]) / 72).toBeCloseTo(1, 1);
  });

  test('let a drop fall freely', async () => {
    const simulation = await start({ ...waterDrop, gravity: [0, -9.81] });
    const { probes, time } = await simulation.run();
    expect(probes.drop.velocity[1] / (-9.81 * time)).toBeCloseTo(1, 1);
    expect(probes.drop.volume / (Math.PI * 1e-6)).toBeCloseTo(1, 2);
  });

  test('stay at rest as a pool, under its hydrostatic pressure', async () => {
    const pool = { shape: { type: 'box', min: [-1, -1], max: [1, 2e-3] }, fill: 'water' };
    const sky = { face: 'y+', outlet: { pressure: 100 } };
    const { pressure, velocity } = await fieldsAfter(
      { ...waterDrop, gravity: [0, -9.81], entities: { pool, sky } },
      100,
    );
    expect(pressure[0] - 100).toBeCloseTo(9.81 * (998 * 1.95e-3 + 1.2 * 2e-3), 1);
    expect(largest(velocity)).toBeLessThan(1e-5);
  });
});

test('an ellipse has the circularity of its exact perimeter', () => {
  const fraction = Array.from({ length: 80 * 80 }, (_, cell) => {
    const radius = Math.hypot(((cell % 80) - 40.2) / 30, (Math.floor(cell / 80) - 39.7) / 15);
    return 0.5 - 0.5 * Math.tanh(10 * (radius - 1));
  });
  // With semi-axes 2 and 1, the perimeter is 9.68845.
  expect(circularity(fraction, [80, 80])).toBeCloseTo((2 * Math.PI * Math.SQRT2) / 9.68845, 2);
});

test.each(linkModels)(
  'a bubble rises as Hysing and others (2009) found, on a quarter of the grid, with %s',
  async (model) => {
    const { height, leastCircularity, greatestSpeed } = await risingBubble(model, 32, options);
    expect(Math.abs(height / 1.081 - 1)).toBeLessThan(0.03);
    expect(Math.abs(leastCircularity / 0.9013 - 1)).toBeLessThan(0.05);
    expect(Math.abs(greatestSpeed / 0.2417 - 1)).toBeLessThan(0.1);
  },
);

test.each([...linkModels, 'index-function'])(
  'a channel between an inlet and an outlet has Poiseuille flow, with %s',
  async (model) => {
    const entities = {
      inflow: { face: 'x-', inlet: { flowRate: 0.16, profile: 'parabolic' } },
      outflow: { face: 'x+', outlet: { pressure: 0.01 } },
    };
    const { velocity, pressure } = await fieldsAfter(inLattice(model, [24, 16], [], entities), 1500);
    const at = (x, y) => y * 24 + x;
    expect(velocity[2 * at(12, 8)] / (0.06 * (8.5 / 16) * (7.5 / 16))).toBeCloseTo(1, 1);
    expect((pressure[at(12, 8)] - 0.01) / ((11.5 * 12 * 0.3 * 0.01) / 16 ** 2)).toBeCloseTo(1, 1);
  },
);

test('an inlet brings in its fluid at its flow rate', async () => {
  const entities = {
    inflow: { face: 'x-', inlet: { flowRate: 0.2, fluid: 'gas' } },
    outflow: { face: 'x+', outlet: {} },
  };
  const fields = await fieldsAfter(inLattice('allen-cahn-projection', [32, 12], [], entities), 400);
  expect(fields['fraction.gas'].reduce((total, value) => total + value) / 80).toBeCloseTo(1, 2);
});

test.each([...linkModels, 'index-function'])('a drop on a wall takes its contact angle, with %s', async (model) => {
  const entities = {
    floor: { face: 'y-', wall: { contactAngle: { gas: 65 } } },
    drop: { shape: disc([24, 0], 12), fill: 'gas' },
  };
  const more = { probes: { angle: { type: 'contact-angle', fluid: 'gas' } }, run: { steps: 2500 } };
  const fluids = { liquid: { density: 1, viscosity: 0.05 }, gas: { density: 1, viscosity: 0.05 } };
  const { probes } = await (await start(inLattice(model, [48, 20], ['x'], entities, { ...more, fluids }))).run();
  expect(Math.abs(probes.angle - 65)).toBeLessThan(4);
});

test("the lattice iteration gives the multigrid solver's flow", async () => {
  const entities = { bubble: { shape: disc([10, 10], 5), fill: 'gas' } };
  const fluids = { liquid: { density: 1, viscosity: 0.1 }, gas: { density: 0.2, viscosity: 0.01 } };
  const flow = async (solver) =>
    (
      await fieldsAfter(
        inLattice({ type: 'projection', solver }, [20, 24], [], entities, { fluids, gravity: [0, -1e-4] }),
        10,
      )
    ).velocity;
  const expected = await flow('multigrid');
  expect(largestDifference(await flow('lattice'), expected)).toBeLessThan(0.05 * largest(expected));
});

test('drops that meet head-on stay mirror images, in f32', async () => {
  const scene = {
    units: 'lattice',
    domain: { size: [80, 48], periodic: ['x', 'y'] },
    model: 'allen-cahn',
    fluids: { gas: { density: 1, viscosity: 0.009 }, liquid: { density: 941.6, viscosity: 3 } },
    interfaces: [{ between: ['gas', 'liquid'], tension: 0.24 }],
    entities: {
      left: { shape: disc([29, 24], 8), fill: 'liquid', velocity: [0.02, 0] },
      right: { shape: disc([51, 24], 8), fill: 'liquid', velocity: [-0.02, 0] },
    },
    run: { steps: 2000 },
  };
  expect((await collisionAsymmetry(scene, options)).filter(({ passed }) => !passed)).toEqual([]);
});

test('allen-cahn removes drops under the given diameter, and no others', async () => {
  const entities = {
    large: { shape: disc([14, 16], 8), fill: 'gas' },
    tiny: { shape: disc([40, 16], 2.5), fill: 'gas' },
  };
  const gas = async (more) => {
    const fields = await fieldsAfter(inLattice({ type: 'allen-cahn', ...more }, [54, 32], ['x', 'y'], entities), 5);
    return fields['fraction.gas'].reduce((total, value) => total + value) / Math.PI;
  };
  expect(await gas({})).toBeCloseTo(70.25, 0);
  expect(await gas({ removeBelow: 6 })).toBeCloseTo(64, 0);
});

describe('drops that touch', () => {
  const entities = {
    left: { shape: disc([20, 16], 8), fill: 'gas' },
    right: { shape: disc([36.6, 16], 8), fill: 'gas' },
  };
  const count = async (separateDrops) => {
    const more = { probes: { drops: { type: 'drops', fluid: 'gas' } }, run: { steps: 600 } };
    const simulation = await start(
      inLattice({ type: 'index-function', separateDrops }, [56, 32], ['x', 'y'], entities, more),
    );
    return (await simulation.run()).probes.drops.count;
  };

  test('merge with one index function', async () => expect(await count(false)).toBe(1));
  test('stay apart with one each', async () => expect(await count(true)).toBe(2));
});

test('a free-energy drop does not dissolve in shear', async () => {
  const entities = {
    lid: { face: 'y+', wall: { velocity: [0.04, 0] } },
    floor: { face: 'y-', wall: { velocity: [-0.04, 0] } },
    drop: { shape: disc([24, 20], 7), fill: 'gas' },
  };
  const more = { probes: { drop: { type: 'drops', fluid: 'gas' } }, run: { steps: 4000 } };
  const { probes } = await (await start(inLattice('index-function', [48, 40], ['x'], entities, more))).run();
  expect(probes.drop.deformation).toBeGreaterThan(0.1);
  expect(probes.drop.volume / (49 * Math.PI)).toBeGreaterThan(0.96);
});
