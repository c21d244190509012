import { expect, test } from 'vitest';
import { runScene } from '../../src/node.js';
import { wettedDrop } from '../../src/validation/cases/wetting.js';
import { laplaceRatio, layeredError, massDrift } from '../../src/validation/cases/two-phase.js';
import { quickest } from '../support/index.js';

test("a drop of radius 16 obeys Laplace's law", async () => {
  expect(Math.abs((await laplaceRatio('color-gradient', 2, 16, quickest)) - 1)).toBeLessThan(0.02);
});

test('layers at viscosity ratio 10 flow as the exact solution', async () => {
  expect(await layeredError('color-gradient', 40, [1, 0.1], quickest)).toBeLessThan(0.02);
});

test.each([
  ['f64', 1e-11],
  ['f32', 1e-5],
])("each fluid's mass holds for 10,000 steps in %s", async (precision, limit) => {
  expect(await massDrift(precision, 10_000, quickest)).toBeLessThan(limit);
});

test.each([
  ['flat', 45, 3],
  ['flat', 135, 3],
  ['cylinder', 60, 5],
])('a drop on a %s wall settles at %d°', async (surface, angle, tolerance) => {
  const { probes } = await runScene({ ...wettedDrop(angle, surface, 16), run: { steps: 6000 } }, quickest);
  expect(Math.abs(probes.angle - angle)).toBeLessThan(tolerance);
});
