import { expect, test } from 'vitest';
import { range } from '../../src/node.js';
import { laplaceSwing, vortexGain } from '../../src/validation/cases/starts.js';
import { fieldsAfter, largest, largestDifference } from '../support/index.js';

const options = { backend: 'wasm', threads: 1 };
const water = { density: 1, viscosity: 0.1 };
const box = (size, periodic, more) => ({
  units: 'lattice',
  precision: 'f64',
  domain: { size, periodic },
  fluids: { water },
  run: { steps: 1 },
  ...more,
});
const total = (values) => values.reduce((sum, value) => sum + value, 0);

test.for(['bgk', 'central-moments'] as const)('the vortex oscillates ten times less under %s', async (collision) => {
  expect(await vortexGain(collision, 32, options)).toBeGreaterThan(10);
});

test.for(['D3Q15', 'D3Q19', 'D3Q27'])(
  'the 3D vortex starts with its own velocity and pressure on %s',
  async (lattice) => {
    const [side, speed] = [31, 0.03];
    const wave = (2 * Math.PI) / side;
    const scene = box([side, side, side], ['x', 'y', 'z'], {
      precision: 'f32',
      model: { type: 'single-phase', lattice },
      params: { k: wave, speed },
      entities: {
        vortex: { velocity: ['speed * sin(k*x) * cos(k*y) * cos(k*z)', '-speed * cos(k*x) * sin(k*y) * cos(k*z)', 0] },
      },
    });
    const { pressure, velocity } = await fieldsAfter(scene, 0, {}, ['pressure', 'velocity']);
    const { sin, cos } = Math;
    const places = range(side ** 3).map((cell) =>
      range(3).map((axis) => wave * ((Math.floor(cell / side ** axis) % side) + 0.5)),
    );
    // Taylor and Green (1937).
    const exact = places.map(([x, y, z]) => (speed ** 2 / 16) * (cos(2 * x) + cos(2 * y)) * (cos(2 * z) + 2));
    expect(largestDifference(pressure, exact)).toBeLessThan(0.03 * largest(exact));
    const given = places.flatMap(([x, y, z]) => [
      speed * sin(x) * cos(y) * cos(z),
      -speed * cos(x) * sin(y) * cos(z),
      0,
    ]);
    expect(largestDifference(velocity, given)).toBeLessThan(1e-7);
  },
);

test('a resting drop has its pressure jump from the first step, unless it starts at equilibrium', async () => {
  expect(await laplaceSwing('smooth', 20, options)).toBeLessThan(0.02);
  expect(await laplaceSwing('equilibrium', 20, options)).toBeGreaterThan(0.5);
});

test("each fluid's volume is kept beside walls and across periodic faces, and the fluid starts at rest", async () => {
  const scene = box([30, 21], ['x'], {
    fluids: { oil: water, water },
    interfaces: [{ between: ['oil', 'water'], tension: 0.02 }],
    entities: {
      drop: { shape: { type: 'box', min: [-4, 0], max: [8, 9] }, fill: 'water' },
      step: { shape: { type: 'box', min: [6, 0], max: [12, 4] }, wall: {} },
    },
  });
  const found = await fieldsAfter(scene, 0, {}, ['fraction.water', 'velocity', 'pressure']);
  expect(total(found['fraction.water'])).toBeCloseTo(12 * 9 - 2 * 4, 10);
  expect(largest(found.pressure)).toBeGreaterThan(1e-3);
  expect(largest(found.velocity)).toBeLessThan(1e-15);
});

test('a force in a closed box with an obstacle moves nothing', async () => {
  const entities = { post: { shape: { type: 'box', min: [9, 5], max: [20, 12] }, wall: {} } };
  const scene = box([37, 22], [], { force: [1e-5, -2e-5], entities });
  const speed = async (start) =>
    largest((await fieldsAfter({ ...scene, model: { type: 'single-phase', start } }, 20, {}, ['velocity'])).velocity);
  expect(await speed('smooth')).toBeLessThan(1e-3 * (await speed('equilibrium')));
});

test.for([
  ['faces', { face: 'x-' }, { face: 'x+' }, 40],
  [
    'shapes',
    { shape: { type: 'box', min: [-1, -1], max: [4, 9] } },
    { shape: { type: 'box', min: [36, -1], max: [41, 9] } },
    32,
  ],
] as const)('the pressure falls evenly between outlets on %s, whatever the force', async ([, left, right, length]) => {
  const entities = { left: { ...left, outlet: { pressure: 0.003 } }, right: { ...right, outlet: { pressure: 0.001 } } };
  const { pressure } = await fieldsAfter(box([40, 8], [], { force: [1e-5, 0], entities }), 0, {}, ['pressure']);
  for (const x of [5, 20, 34]) expect(pressure[3 * 40 + x]).toBeCloseTo(0.002 - (0.002 * (x + 0.5 - 20)) / length, 9);
});

test('a jump in the velocity of a very viscous fluid does not overshoot', async () => {
  const entities = { slab: { shape: { type: 'box', min: [-1, 8], max: [9, 16] }, velocity: [0.02, 0] } };
  const scene = box([4, 32], ['x', 'y'], { fluids: { water: { density: 1, viscosity: 10 } }, entities });
  expect(largest((await fieldsAfter(scene, 1, {}, ['velocity'])).velocity)).toBeLessThan(0.0201);
});
