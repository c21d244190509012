import { clamp, math, max, negate, range, sqrt, sum } from '../../src/plugin/index.js';
import type { Scalar, Vector } from '../../src/plugin/index.js';
import { weighParts } from '../collision/relaxation.js';

export type Tensor = readonly Vector[];

/** The row and column of each entry of a symmetric tensor that is stored. */
export const entries = (dimensions: number): number[][] =>
  range(dimensions).flatMap((a) => range(a + 1).map((b) => [a, b]));

export function unpack(values: Vector): Tensor {
  const axes = range(values.length === 3 ? 2 : 3);
  const place = (a: number, b: number): number => (a * (a + 1)) / 2 + b;
  return axes.map((a) => axes.map((b) => values[place(Math.max(a, b), Math.min(a, b))]));
}

export const traceOf = (values: Vector): Scalar => sum(unpack(values).map((row, a) => row[a]));

/** 2S, from a velocity's gradient, whose row a holds the derivatives of component a. */
export const twiceStrain = (gradient: Tensor): Tensor =>
  unpack(entries(gradient.length).map(([a, b]) => math`${gradient[a][b]} + ${gradient[b][a]}`));

/** √(2 S:S) of a tensor 2S, without the part that the lattice's slight compression adds. */
export const magnitude = (tensor: Tensor): Scalar =>
  sqrt(sum(weighParts(tensor, 1, 0).flatMap((row) => row.map((part) => math`0.5 * ${part}^2`))));

/**
 * Keeps stress + modulus × I from turning negative in any plane of two axes, as no stretch can make it so. Errors at
 * corners do, and the equations then amplify the shortest waves.
 */
export function realizable(stress: Vector, modulus: Scalar): Scalar[] {
  const diagonal = unpack(stress).map((row, a) => max(row[a], negate(modulus)));
  return entries(diagonal.length).map(([a, b], entry) => {
    const bound = math`sqrt((${diagonal[a]} + ${modulus}) * (${diagonal[b]} + ${modulus}))`;
    return a === b ? diagonal[a] : clamp(stress[entry], negate(bound), bound);
  });
}
