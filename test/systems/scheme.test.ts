import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyzeScheme, checkScene, range } from '../../src/node.js';
import {
  convergenceOrder,
  decayRatio,
  paperStarts,
  schemeScene,
  startOscillation,
  twoVelocities,
} from '../../src/validation/cases/schemes.js';
import { history } from '../../src/validation/cases/starts.js';
import { anyScheme, between, magic, seeded, text } from '../analysis/schemes.js';
import { fieldsAfter, largest, largestDifference, start } from '../support/index.js';

const options = { backend: 'js', threads: 1 };
const rough = (dimensions) =>
  `sin(${range(dimensions)
    .map((axis) => `${1.3 + axis} * ${'xyz'[axis]}^2`)
    .join(' + ')})`;

/** How far the engine's run is from obeying a recurrence, over its largest value. */
async function misfit(scheme, size, ...recurrences) {
  const frames = await history(
    schemeScene(scheme, size, rough(size.length)),
    options,
    'scalar.u',
    scheme.relaxation.length + 3,
  );
  const back = (cell, shift) =>
    size.reduceRight((index, side, axis) => {
      const place = Math.floor(cell / size.slice(0, axis).reduce((a, b) => a * b, 1));
      return index * side + ((((place - shift[axis]) % side) + side) % side);
    }, 0);
  const errors = recurrences.flatMap(({ steps, terms }) =>
    frames.slice(steps).map((values, index) => {
      const predicted = values.map((_, cell) =>
        terms.reduce(
          (sum, { lag, shift, weight }) => sum + weight * frames[index + steps - 1 - lag][back(cell, shift)],
          0,
        ),
      );
      return largestDifference(values, predicted);
    }),
  );
  return Math.max(...errors) / Math.max(...frames.map(largest));
}

test.for([[[17]], [[9, 7]], [[5, 6, 4]]])('random schemes on %j cells obey their finite-difference schemes', ([size]) =>
  fc.assert(
    fc.asyncProperty(anyScheme(size.length), async (scheme) => {
      const { finiteDifference, reduced } = analyzeScheme(scheme);
      expect(await misfit(scheme, size, finiteDifference, reduced)).toBeLessThan(1e-12);
    }),
    seeded(5),
  ),
);

test('D2Q9 obeys a reduced scheme that is neither the shortest nor the whole', async () => {
  const scheme = magic('D2Q9', 9, 1.4, (index) => 0.01 * index, (index) => 1 / (4 + index)); // prettier-ignore
  scheme.relaxation[8] = '0.9';
  const { finiteDifference, reduced, observabilityIndex } = analyzeScheme(scheme);
  expect(observabilityIndex).toBeGreaterThan(2);
  expect(observabilityIndex).toBeLessThan(9);
  expect(await misfit(scheme, [11, 9], finiteDifference, reduced)).toBeLessThan(1e-12);
  expect(await misfit(scheme, [11, 9], { ...reduced, terms: reduced.terms.slice(1) })).toBeGreaterThan(1e-5);
});

test.for([
  ['D1Q2', [128]],
  ['D1Q3', [128]],
  ['D2Q5', [64, 48]],
] as const)('random %s schemes damp a wave as predicted', ([velocities, size]) => {
  const list = (entry) => fc.array(entry, { minLength: Number(velocities[3]), maxLength: Number(velocities[3]) });
  return fc.assert(
    fc.asyncProperty(list(between(0.8, 1.6)), list(between(-0.1, 0.1)), async (rates, offsets) => {
      const equilibrium = offsets.map((offset, index) => (index ? offset.add(index % 2 ? 0 : 0.35) : 1));
      const scheme = { velocities, relaxation: text(rates), equilibrium: text(equilibrium) };
      expect(await decayRatio(scheme, size, { backend: 'wasm', threads: 1 })).toBeCloseTo(1, 2);
    }),
    seeded(2),
  );
});

test('D1Q2 has second order from Eq. 38, and loses it from Eq. 39', async () => {
  expect(await convergenceOrder('d', 2, 38, [1024, 2048], options)).toBeGreaterThan(1.9);
  expect(await convergenceOrder('d', 2, 39, [256, 512], options)).toBeLessThan(1.1);
});

test('the start of Eq. 41 cuts the oscillation tenfold', async () => {
  const smooth = await startOscillation(paperStarts(1.99, 0.66)[41], options);
  expect(await startOscillation('equilibrium', options)).toBeGreaterThan(10 * smooth);
});

const walled = (scheme) => ({
  ...schemeScene(scheme, [20, 12], '1'),
  domain: { size: [20, 12] },
  entities: {
    u: { shape: { type: 'box', min: [0, 0], max: [5, 12] }, scheme: { ...scheme, initial: 2 } },
    post: { shape: { type: 'box', min: [9, 3], max: [13, 8] }, wall: {} },
  },
});

test('a scalar spreads evenly between walls, and none is lost', async () => {
  const scheme = magic('D2Q9', 9, 0.6, () => 0, () => 0.2); // prettier-ignore
  const found = await fieldsAfter(walled(scheme), 3000, {}, ['scalar.u', 'solid']);
  const even = found.solid.map((solid) => (solid ? 0 : (2 * 60) / 220));
  expect(largestDifference(found['scalar.u'], even)).toBeLessThan(1e-10);
});

test('schemes that do not fit the scene are refused, and unstable ones draw a warning', async () => {
  const upwind = { velocities: [[0], [1]], moments: [[1, 1], [0, 1]], relaxation: [0, 1], equilibrium: [1, 0.5] }; // prettier-ignore
  await expect(checkScene(walled(upwind), options)).rejects.toThrow(/\[1\] has no opposite/);
  const solid = magic('D3Q7', 7, 1, () => 0, () => 0.2); // prettier-ignore
  await expect(checkScene(walled(solid), options)).rejects.toThrow(/the domain is 2D/);
  await expect(checkScene(walled({ ...upwind, relaxation: [0] }), options)).rejects.toThrow(
    /u.scheme.relaxation: it has 1/,
  );
  await expect(start(schemeScene(upwind, [8], 'log(x - 3)'))).rejects.toThrow(/initial: it is NaN/);
  const { warnings } = await checkScene(schemeScene(twoVelocities(1, 1.5), [8], '1'), options);
  expect(warnings).toEqual([expect.stringMatching(/the scheme is unstable/)]);
});
