import { constant, toExpression } from './expression.js';
import type { Expression, Scalar, Vector } from './expression.js';
import { add, multiply, sqrt, subtract } from './operators.js';

/** Adds as a balanced tree, which keeps dependency chains short and round-off small. */
export function sum(terms: Vector): Expression {
  if (terms.length <= 1) return terms.length ? toExpression(terms[0]) : constant(0);
  const half = Math.ceil(terms.length / 2);
  return add(sum(terms.slice(0, half)), sum(terms.slice(half)));
}

function zip(a: Vector, b: Vector, combine: (a: Scalar, b: Scalar) => Expression): Expression[] {
  if (a.length !== b.length)
    throw new TypeError(`Vectors of ${a.length} and ${b.length} components cannot be combined.`);
  return a.map((value, axis) => combine(value, b[axis]));
}

export const dot = (a: Vector, b: Vector): Expression => sum(zip(a, b, multiply));
export const norm = (a: Vector): Expression => sqrt(dot(a, a));
export const plus = (a: Vector, b: Vector): Expression[] => zip(a, b, add);
export const minus = (a: Vector, b: Vector): Expression[] => zip(a, b, subtract);
export const scale = (factor: Scalar, a: Vector): Expression[] => a.map((value) => multiply(factor, value));

/** In two dimensions, the one component out of the plane. */
export function cross(a: Vector, b: Vector): Expression[] {
  const component = (j: number, k: number): Expression => subtract(multiply(a[j], b[k]), multiply(a[k], b[j]));
  return a.length === 2 ? [component(0, 1)] : [component(1, 2), component(2, 0), component(0, 1)];
}

/** The numbers 0 to count − 1, for mapping over axes and components. */
export const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
