import { expect, test } from 'vitest';
import { evaluate, range, velocitySets } from '../../src/node.js';
import { capillaryFrequency, growthRate } from '../../src/validation/waves.js';
import { idealMixture, profileOf, quartic } from '../../systems/diffuse/free-energy.js';
import { densitySource, velocityOf } from '../../systems/diffuse/links.js';

const near = (values) => values.map((value) => expect.closeTo(value, 12));

test.each([
  ['quartic', quartic],
  ['mixture', idealMixture(10 / 11)],
])('the %s free energy has two wells of unit curvature, and its potential is its slope', (_, energy) => {
  const slope = (of, order) => (evaluate(of(order + 1e-5)) - evaluate(of(order - 1e-5))) / 2e-5;
  for (const well of [0, 1]) {
    expect([energy.density(well), energy.potential(well)].map((value) => evaluate(value))).toEqual(near([0, 0]));
    expect(slope(energy.potential, well)).toBeCloseTo(1, 7);
  }
  expect(slope(energy.density, 0.3)).toBeCloseTo(evaluate(energy.potential(0.3)), 8);
});

test('a wide quartic interface has the tension √(2κβ) / 6', () => {
  const { stiffness, tension } = profileOf(quartic, 100);
  expect(tension).toBeCloseTo(Math.sqrt(stiffness) / 6, 3);
});

test.each(Object.values(velocitySets))('on $name, the density source has the moments of u ∇ρ', (set) => {
  const [u, slope] = [
    [0.03, -0.02, 0.01],
    [0.1, 0.2, -0.05],
  ].map((vector) => vector.slice(0, set.dimensions));
  const along = (a, b) => a.reduce((sum, part, axis) => sum + part * b[axis], 0);
  const { leaving, total } = densitySource(set, { contrast: 2, at: (c) => along(c, slope) / 2 }, u);
  const values = set.join(leaving, total);
  expect(evaluate(values[0])).toBeCloseTo(0, 12);
  expect(evaluate(total)).toBeCloseTo(along(u, slope) / 2, 12);
  const axes = range(set.dimensions);
  expect(set.secondMoment(set.split(values).even).map((row) => row.map((value) => evaluate(value)))).toEqual(
    axes.map((a) => near(axes.map((b) => (u[a] * slope[b] + u[b] * slope[a] + (a === b ? along(u, slope) : 0)) / 6))),
  );

  const curved = (c) => Math.exp(3 * along(c, slope));
  const arrived = set.map(({ c, w }) => 1.5 * w * along(c, u) * (1 + curved(c.map((part) => -part))));
  const density = { center: 1, contrast: -1, at: (c) => -curved(c) };
  expect(velocityOf(set, density, set.firstMoment(arrived)).map((value) => evaluate(value))).toEqual(near(u));
});

test('the theories of waves have their limits at low viscosity', () => {
  expect(capillaryFrequency(1, 1e-3, 2)).toBeCloseTo(1 - Math.sqrt(1e-3 / 8), 3);
  expect(growthRate(1, 1e-9, 0.5, 1)).toBeCloseTo(1, 3);
});
