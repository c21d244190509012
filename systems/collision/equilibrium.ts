import { dot, math } from '../../src/plugin/index.js';
import type { Paired, Scalar, Vector, VelocitySet } from '../../src/plugin/index.js';

/** The incompressible equilibrium of He and Luo (1997), less the rest weights. `excess` is the density less 1. */
export function equilibrium(set: VelocitySet, excess: Scalar, u: Vector): Paired {
  const isotropic = math`${excess} - 1.5 * ${dot(u, u)}`;
  return {
    even: set.pairs.map(({ c, w }) => math`${2 * w} * ${isotropic} + ${9 * w} * ${dot(c, u)}^2`),
    odd: set.pairs.map(({ c, w }) => math`${6 * w} * ${dot(c, u)}`),
  };
}

/** The second-order forcing term of Guo, Zheng and Shi (2002), without its relaxation factor. */
export function forcing(set: VelocitySet, u: Vector, force: Vector): Paired {
  return {
    even: set.pairs.map(
      ({ c, w }) => math`${18 * w} * (${dot(c, u)} * ${dot(c, force)}) - ${6 * w} * ${dot(u, force)}`,
    ),
    odd: set.pairs.map(({ c, w }) => math`${6 * w} * ${dot(c, force)}`),
  };
}
