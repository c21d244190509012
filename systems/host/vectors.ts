// Arithmetic on plain numbers. The library's `dot`, `sum` and `plus` build the expressions of kernels instead.
import type { Point } from '../../src/plugin/index.js';

export function totalOf(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export const difference = (a: Point, b: Point): number[] => a.map((value, axis) => value - b[axis]);

export function inner(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index] * b[index];
  return total;
}

export const separation = (a: Point, b: Point): number => Math.hypot(...difference(a, b));

export const between = (a: Point, b: Point, share: number): number[] =>
  a.map((value, axis) => value + share * (b[axis] - value));

export const meanOf = (points: readonly Point[]): number[] =>
  points[0].map((_, axis) => points.reduce((total, point) => total + point[axis], 0) / points.length);

export const vectorProduct = (a: Point, b: Point): number[] =>
  a.map((_, axis) => a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3]);

export const moved = (point: Point, direction: Point, by: number): number[] =>
  point.map((value, axis) => value + by * direction[axis]);

/** Zeros stay zeros. */
export const unit = (vector: Point): number[] => vector.map((value) => value / (Math.hypot(...vector) || 1));
