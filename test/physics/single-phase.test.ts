import { expect, test } from 'vitest';
import { cavityError, poiseuilleError, taylorGreenError } from '../../src/validation/cases/single-phase.js';
import { fieldsAfter, largest, quickest } from '../support/index.js';

const wasm = { backend: 'wasm', threads: 1 };

test.each(['D2Q9', 'D3Q15', 'D3Q19', 'D3Q27'])('TRT on %s gives the Poiseuille parabola', async (lattice) => {
  expect(
    await poiseuilleError({ type: 'single-phase', collision: 'trt', lattice }, Number(lattice[1]), 0.4, wasm),
  ).toBeLessThan(1e-9);
});

test.each(['bgk', 'trt', 'mrt', 'central-moments'])(
  'the Taylor–Green vortex converges at second order under %s',
  async (collision) => {
    const model = { type: 'single-phase', collision };
    expect(
      Math.log2((await taylorGreenError(model, 40, wasm)) / (await taylorGreenError(model, 80, wasm))),
    ).toBeGreaterThan(1.9);
  },
);

test('the cavity at Re 100 has the values of Ghia, Ghia and Shin (1982)', async () => {
  expect(await cavityError(100, 40, quickest)).toBeLessThan(0.02);
});

test.each([[[1, 7]], [[3, 5]], [[17, 1]], [[1, 5, 1]], [[33, 3, 2]]])(
  'Couette flow is linear on %j cells',
  async (size) => {
    const scene = {
      units: 'lattice',
      precision: 'f64',
      domain: { size, periodic: size.length === 2 ? ['x'] : ['x', 'z'] },
      fluids: { water: { density: 1, viscosity: 0.3 } },
      entities: { lid: { face: 'y+', wall: { velocity: size.map((_, axis) => (axis ? 0 : 0.01)) } } },
      run: { steps: 1 },
    };
    const { velocity } = await fieldsAfter(scene, 600, {}, ['velocity']);
    const exact = (index) =>
      index % size.length ? 0 : (0.01 * ((Math.floor(index / size.length / size[0]) % size[1]) + 0.5)) / size[1];
    expect(largest(velocity.map((value, index) => value - exact(index)))).toBeLessThan(1e-12);
  },
);

test('a closed column under gravity rests, with its hydrostatic pressure in pascals', async () => {
  const scene = {
    domain: { size: [1, 2], cells: [4, 8] },
    fluids: { water: { density: 1000, viscosity: 1 } },
    gravity: [0, -9.81],
    run: { steps: 1 },
  };
  const { velocity, pressure } = await fieldsAfter(scene, 50, {}, ['velocity', 'pressure']);
  expect(largest(velocity)).toBe(0);
  expect(pressure[0] - pressure.at(-1)).toBeCloseTo(9810 * 1.75, 1);
});

test('large flat walls, which have kernels of their own, hold Couette flow and mass', async () => {
  const floor = { shape: { type: 'box', min: [-9, -9, -9], max: [99, 2, 99] }, wall: {} };
  const scene = {
    units: 'lattice',
    precision: 'f64',
    domain: { size: [64, 5, 64], periodic: ['x', 'z'] },
    fluids: { water: { density: 1, viscosity: 0.3 } },
    entities: { floor, lid: { face: 'y+', wall: { velocity: [0.03, 0, 0] } } },
    run: { steps: 1 },
  };
  const { velocity, density } = await fieldsAfter(scene, 100, {}, ['velocity', 'density']);
  const exact = (index) => (index % 3 ? 0 : Math.max(0, 0.01 * ((Math.floor(index / 3 / 64) % 5) - 1.5)));
  expect(largest(velocity.map((value, index) => value - exact(index)))).toBeLessThan(1e-9);
  expect(density.reduce((total, value) => total + value)).toBeCloseTo(64 * 3 * 64, 6);
});
