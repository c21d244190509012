import { describe, expect, test } from 'vitest';
import { evaluate, math, Parameter, range, velocitySets } from '../../src/node.js';

describe('the formula template', () => {
  const [a, b] = [new Parameter(3), new Parameter(2)];

  test('follows the precedence of mathematics', () => {
    expect(evaluate(math`-${a}^2`)).toBe(-9);
    expect(evaluate(math`(-${a})^2`)).toBe(9);
    expect(evaluate(math`${b}^${a}^2`)).toBe(512);
    expect(evaluate(math`1 + ${a} * ${b} / 4 - 2`)).toBe(0.5);
    expect(evaluate(math`${a} > ${b} && ${b} > 0 ? 7 : 8`)).toBe(7);
  });

  test('names what it cannot read', () => {
    expect(() => math`2 * rho`).toThrow(/"rho" means nothing/);
    expect(() => math`sqrt(${a}, ${b})`).toThrow(/takes 1 argument/);
    expect(() => (a as never) * 2).toThrow(/JavaScript operators do not work/);
  });
});

test.each(Object.values(velocitySets))('$name has the moments of a Maxwellian to fourth order', (set) => {
  const moment = (...axes) =>
    set.directions.reduce((total, { c, w }) => total + axes.reduce((product, axis) => product * c[axis], w), 0);
  expect(set.size).toBe(Number(set.name.slice(3)));
  expect(moment()).toBeCloseTo(1, 14);
  for (const a of range(set.dimensions)) {
    for (const b of range(set.dimensions)) {
      expect(moment(a, b)).toBeCloseTo(a === b ? 1 / 3 : 0, 14);
      expect(moment(a, a, b)).toBeCloseTo(0, 14);
      expect(moment(a, a, b, b)).toBeCloseTo(a === b ? 1 / 3 : 1 / 9, 14);
    }
  }
});
