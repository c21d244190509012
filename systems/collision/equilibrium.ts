import { dot, math, scale } from '../../src/plugin/index.js';
import type { Paired, Scalar, Vector, VelocitySet } from '../../src/plugin/index.js';

// Both are in the form that `set.join` takes. `factor` scales them; taking it in here lets it merge with the weights.

/** The incompressible equilibrium of He and Luo (1997), less the rest weights. `excess` is the density less 1. */
export function equilibrium(set: VelocitySet, excess: Scalar, u: Vector, factor: Scalar = 1): Paired {
  const isotropic = math`${excess} - 1.5 * ${dot(u, u)}`;
  return {
    even: set.pairs.map(({ c, w }) => math`${w} * ${factor} * ${isotropic} + ${4.5 * w} * ${factor} * ${dot(c, u)}^2`),
    odd: set.pairs.map(({ c, w }) => math`${3 * w} * ${factor} * ${dot(c, u)}`),
  };
}

/** The second-order forcing term of Guo, Zheng and Shi (2002). */
export function forcing(set: VelocitySet, u: Vector, force: Vector, factor: Scalar = 1): Paired {
  const scaled = scale(factor, force);
  const odd = set.pairs.map(({ c, w }) => math`${3 * w} * ${dot(c, scaled)}`);
  return {
    even: set.pairs.map(({ c, w }, pair) => math`${dot(c, scale(3, u))} * ${odd[pair]} - ${3 * w} * ${dot(u, scaled)}`),
    odd,
  };
}
