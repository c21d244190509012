import type { Expression, Offset, Scalar, Vector } from './expression.js';
import { math } from './math.js';
import { add, multiply, subtract } from './operators.js';
import { dot, range } from './vector.js';
import type { VelocitySet } from './velocity-set.js';

// Second-order differences with the lattice's weights, whose leading error is isotropic.

const reverse = (offset: Offset): Offset => offset.map((value) => 0 - value);

export function gradient(set: VelocitySet, at: (offset: Offset) => Scalar): Expression[] {
  const differences = set.pairs.map(({ c }) => subtract(at(c), at(reverse(c))));
  return range(set.dimensions).map((axis) => set.weighPairs(3, ({ c }, pair) => multiply(c[axis], differences[pair])));
}

export function divergence(set: VelocitySet, at: (offset: Offset) => Vector): Expression {
  return set.weighPairs(3, ({ c }) => subtract(dot(c, at(c)), dot(c, at(reverse(c)))));
}

export function laplacian(set: VelocitySet, at: (offset: Offset) => Scalar): Expression {
  const center = at(set.directions[0].c);
  return set.weighPairs(6, ({ c }) => math`${add(at(c), at(reverse(c)))} - 2 * ${center}`);
}
