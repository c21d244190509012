import { expect, test } from 'vitest';
import { evaluate, range, velocitySets } from '../../src/node.js';
import { centralMoments } from '../../systems/collision/central-moments.js';
import { bgk, mrt, trt } from '../../systems/collision/relaxation.js';

const relaxationTime = 0.7;
const operators = {
  bgk,
  trt: trt(3 / 16),
  mrt: mrt(3 / 16, 1 / relaxationTime, 1.3),
  'central-moments': centralMoments(1 / relaxationTime),
};
const cases = Object.values(velocitySets).flatMap((set) =>
  Object.entries(operators).map(([name, operator]) => ({ set, name, operator })),
);

test.each(cases)('$name on $set.name keeps mass, adds the force, and relaxes the stress', ({ set, operator }) => {
  const axes = range(set.dimensions);
  const before = set.map(({ w, index }) => 0.1 * w * Math.sin(1 + 7 * index * index));
  const force = [0.003, -0.002, 0.001].slice(0, set.dimensions);
  const moment = (f, ...powers) =>
    set.directions.reduce(
      (total, { c, index }) => total + powers.reduce((product, axis) => product * c[axis], f[index]),
      0,
    );
  const excess = moment(before);
  const u = axes.map((a) => moment(before, a) + force[a] / 2);
  const after = set
    .join(operator(set, { populations: set.split(before), excess, velocity: u, force, relaxationTime }), excess)
    .map(evaluate);

  expect(moment(after)).toBeCloseTo(excess, 14);
  for (const a of axes) {
    expect(moment(after, a)).toBeCloseTo(moment(before, a) + force[a], 14);
    for (const b of axes) {
      const equilibrium = (a === b ? excess / 3 : 0) + u[a] * u[b];
      const source = (1 - 0.5 / relaxationTime) * (u[a] * force[b] + u[b] * force[a]);
      expect(moment(after, a, b)).toBeCloseTo(
        moment(before, a, b) + (equilibrium - moment(before, a, b)) / relaxationTime + source,
        14,
      );
    }
  }
});
