import { expect, test } from 'vitest';
import { checkScene, runScene } from '../../src/node.js';

const wasm = { backend: 'wasm', threads: 1 };

const shear = (more = {}) => ({
  domain: { size: ['4 mm', '2 mm'], cells: [64, 32], periodic: ['x'] },
  fluids: { oil: { density: 930, viscosity: '24 mPa s' }, water: { density: 1000, viscosity: 1e-3 } },
  model: 'color-gradient',
  interfaces: [{ between: ['oil', 'water'], tension: '30 mN/m' }],
  gravity: [0, -9.81],
  entities: {
    lid: { face: 'y+', wall: { velocity: ['5 mm/s', 0] } },
    drop: { shape: { type: 'sphere', center: ['2 mm', '1 mm'], radius: '0.4 mm' }, fill: 'water' },
  },
  run: { time: '0.1 s' },
  ...more,
});

test('check gives the dimensionless numbers of an SI scene, and a time step that needs no warning', async () => {
  const { dimensionless, warnings, steps, dt } = await checkScene(shear(), wasm);
  expect(dimensionless.Re).toBeCloseTo((930 * 5e-3 * 4e-4) / 0.024, 9);
  expect(dimensionless.Ca).toBeCloseTo((0.024 * 5e-3) / 0.03, 9);
  expect(dimensionless.We).toBeCloseTo((930 * 25e-6 * 4e-4) / 0.03, 9);
  expect(dimensionless.Bo).toBeCloseTo((70 * 9.81 * 16e-8) / 0.03, 9);
  expect(steps * dt).toBeCloseTo(0.1, 9);
  expect(warnings).toEqual([]);
});

test.each([
  [{ run: { time: 1, dt: '5 ms' } }, /Mach .* Set run\.dt to/],
  [{ domain: { size: ['4 mm', '2 mm'], cells: [16, 8] } }, /entities\.drop\.shape: it is 3\.2 cells across/],
  [{ entities: { lid: { face: 'y+', wall: { velocity: [3, 0] } } } }, /under-resolved .* times as many cells/],
])('check warns of %j, with the remedy', async (change, message) => {
  expect((await checkScene(shear(change), wasm)).warnings.join('\n')).toMatch(message);
});

test.each([6, 12])('the drag on a sliding plate is in newtons, with %d cells across', async (cells) => {
  const scene = {
    domain: { size: ['1 mm', '3 mm', '2 mm'], cells: [cells / 3, cells, (2 * cells) / 3], periodic: ['x', 'z'] },
    fluids: { oil: { density: 900, viscosity: '50 mPa s' } },
    entities: { plate: { face: 'y+', wall: { velocity: ['2 cm/s', 0, 0] } } },
    probes: { load: { type: 'force', entity: 'plate' } },
    run: { steady: 1e-6 },
  };
  expect((await runScene(scene, wasm)).probes.load.force[0] / ((-0.05 * 0.02 * 2e-6) / 3e-3)).toBeCloseTo(1, 3);
});

test('a grid one cell deep gives a drop the radius that it has in the plane', async () => {
  const domain = { size: ['4 mm', '2 mm', '0.0625 mm'], cells: [64, 32, 1], periodic: ['x', 'z'] };
  const shape = { type: 'cylinder', from: ['2 mm', '1 mm', 0], to: ['2 mm', '1 mm', '0.0625 mm'], radius: '0.4 mm' };
  const scene = shear({ domain, gravity: [0, -9.81, 0], entities: { drop: { shape, fill: 'water' } } });
  const { dimensionless, warnings } = await checkScene(scene, wasm);
  expect(dimensionless.Bo).toBeCloseTo((70 * 9.81 * 16e-8) / 0.03, 9);
  expect(warnings).toEqual([]);
});

test('a solid without a cell draws one warning, whether it lies outside or under another', async () => {
  const disc = (x, radius) => ({ shape: { type: 'sphere', center: [x, 8], radius }, wall: {} });
  const scene = {
    units: 'lattice',
    domain: { size: [16, 16] },
    fluids: { water: { density: 1, viscosity: 0.1 } },
    entities: { lost: disc(80, 3), core: disc(8, 2), coat: disc(8, 4) },
    run: { steps: 0 },
  };
  expect((await runScene(scene, wasm)).warnings).toEqual([
    expect.stringMatching(/entities\.lost.*centre of no cell/),
    expect.stringMatching(/entities\.core.*other entities cover it/),
  ]);
});
