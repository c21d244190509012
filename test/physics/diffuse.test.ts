import { expect, test } from 'vitest';
import { checkScene } from '../../src/node.js';
import { laplaceTension, topSpeed } from '../../src/validation/measure.js';
import { mean, total } from '../../src/validation/statistics.js';
import { fieldsAfter, largest, start } from '../support/index.js';

const slipping = Object.fromEntries(
  ['x-', 'y-'].map((face, axis) => [`mirror${axis}`, { face, wall: { slip: true } }]),
);

const scene = (model, [outer, inner], rest = {}) => ({
  units: 'lattice',
  domain: { size: [24, 24] },
  model,
  fluids: { outer: { density: outer, viscosity: outer / 10 }, inner: { density: inner, viscosity: inner / 10 } },
  interfaces: [{ between: ['outer', 'inner'], tension: 0.005 }],
  entities: { ...slipping, drop: { shape: { type: 'sphere', center: [0, 0], radius: 13 }, fill: 'inner' } },
  run: { steps: 2000 },
  ...rest,
});

test.each([
  ['cahn-hilliard', [1, 0.05]],
  [{ type: 'free-energy', energy: 'mixture' }, [1, 1]],
  ['lee-binary', [0.001, 1]],
  ['lee-fischer', [0.1, 1]],
])("a drop under %j keeps its size, comes to rest and obeys Laplace's law", async (model, densities) => {
  const simulation = await start(scene(model, densities));
  await simulation.run();
  expect((await laplaceTension(simulation, 'inner', 1 / 4)) / 0.005).toBeCloseTo(1, 1.5);
  const { values } = await simulation.field('fraction.inner');
  expect(values.filter((value) => value > 0.5).length / ((Math.PI * 13 ** 2) / 4)).toBeCloseTo(1, 1);
  expect(await topSpeed(simulation)).toBeLessThan(1e-5);
});

test('layers at density ratio 1000 slide together undisturbed', async () => {
  const entities = {
    layer: { shape: { type: 'formula', inside: 'abs(x - 16) - 8' }, fill: 'inner' },
    all: { velocity: [0, 0.04] },
  };
  const domain = { size: [32, 2], periodic: ['x', 'y'] };
  const { velocity } = await fieldsAfter(scene('lee-binary', [0.001, 1], { domain, entities }), 500, {}, ['velocity']);
  expect(largest(velocity.filter((_, index) => index % 2).map((speed) => speed - 0.04))).toBeLessThan(0.01 * 0.04);
});

test('a drop takes the contact angle of a wall', async () => {
  const sessile = scene('cahn-hilliard', [0.1, 1], { domain: { size: [32, 22] } });
  sessile.entities.mirror1 = { face: 'y-', wall: { contactAngle: { inner: 60 } } };
  const { 'fraction.inner': fraction } = await fieldsAfter(sessile, 5000, {}, ['fraction.inner']);
  const [base, height] = [total(fraction.subarray(0, 32)), total(fraction.filter((_, cell) => cell % 32 === 0))];
  // The lowest cells lie half a cell above the wall.
  const angle = 2 * Math.atan(height / (base + 0.5 / Math.tan(Math.PI / 3)));
  expect(Math.abs((angle * 180) / Math.PI - 60)).toBeLessThan(3);
});

test('an inlet fills a channel of gas with liquid at the stated rate', async () => {
  const entities = {
    pump: { face: 'x-', inlet: { flowRate: 0.1, fluid: 'inner' } },
    drain: { face: 'x+', outlet: { pressure: 0 } },
  };
  const fields = await fieldsAfter(scene('lee-binary', [0.001, 1], { domain: { size: [40, 12] }, entities }), 2000);
  expect(total(fields['density.inner'])).toBeCloseTo(200, 1);
  expect(total(fields.velocity.filter((_, index) => index % 80 === 72))).toBeCloseTo(0.1, 2);
});

test('a quench has the stated mean and noise, which follows its seed', async () => {
  const mixed = (seed) =>
    fieldsAfter(
      scene({ type: 'free-energy', quench: { fraction: 0.3, noise: 0.1, seed } }, [1, 1], { entities: {} }),
      0,
      {},
      ['fraction.inner'],
    );
  const [first, second] = [await mixed(1), await mixed(2)].map((fields) =>
    Array.from(fields['fraction.inner'], (value: number) => value - 0.3),
  );
  expect(Math.abs(mean(first))).toBeLessThan(0.01);
  expect(mean(first.map((value) => value ** 2)) / (0.01 / 3)).toBeCloseTo(1, 0.7);
  expect(Math.abs(mean(first.map((value, cell) => value * second[cell])))).toBeLessThan(0.001);
});

test.each([
  ['cahn-hilliard', [1, 0.001], /factor of 100 at most.*lee-binary/s],
  ['lee-fischer', [1, 1], /a liquid and its vapour.*cahn-hilliard/s],
])('%s declines densities %j, and names models that take them', async (model, densities, message) => {
  await expect(checkScene(scene(model, densities))).rejects.toThrow(message);
});

test('lee-fischer names a tension that it can bear', async () => {
  const { warnings } = await checkScene(
    scene('lee-fischer', [0.1, 1], { interfaces: [{ between: ['outer', 'inner'], tension: 0.05 }] }),
  );
  expect(warnings.join()).toMatch(/too stiff to be stable. Lower it to 0.004/);
});
