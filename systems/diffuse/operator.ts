import { Fluid } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import { collisionOptions, leastViscosityForTrt, operatorOf } from '../collision/index.js';
import type { CollisionOptions } from '../collision/index.js';
import type { Operator } from '../collision/relaxation.js';
import { latticeOption } from '../flow/lattice.js';
import { widthOption } from './interface.js';

export const diffuseOptions = {
  lattice: latticeOption,
  ...collisionOptions,
  collision: collisionOptions.collision.describe('MRT, or central moments where the viscosity is too low for it.'),
  width: widthOption,
};

/** The free energy's stiffness feeds sound, so unless told otherwise this is an operator that damps it. */
export function dampingOperator(options: CollisionOptions, context: Context): Operator {
  const fluids = context.world.all(Fluid);
  // Inside an interface, the thinner fluid's viscosity can meet the heavier one's inertia.
  const least =
    Math.min(...fluids.map(({ viscosity }) => viscosity.number)) /
    Math.max(...fluids.map(({ density }) => density.number));
  const collision = options.collision ?? (least < leastViscosityForTrt ? 'central-moments' : 'mrt');
  context.report('lattice', 'collision', collision);
  return operatorOf({ ...options, collision }, least);
}
