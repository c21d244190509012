import { Fluid } from '../../components/index.js';
import type { Inertia } from '../../components/index.js';
import type { Context, VelocitySet } from '../../src/plugin/index.js';
import { densityRatio } from '../flow/fluids.js';
import type { Mixture } from '../flow/mixture.js';
import { latticeLimits, latticeTimeStep } from '../flow/time-step.js';
import { enhancedInertia } from './enhanced.js';
import { impedanceInertia } from './impedance.js';

export const inertiaMethods = ['impedance', 'enhanced-equilibrium', 'shared'] as const;
export type InertiaMethod = (typeof inertiaMethods)[number];

/** Two fluids whose densities are within this factor share one inertia, unless the scene asks otherwise. */
export const similarDensities = 1.25;

export function inertiaMethod(stated: InertiaMethod | undefined, context: Context): InertiaMethod {
  const limit = context.world.query(Fluid).length === 2 ? similarDensities : 1;
  return stated ?? (densityRatio(context) > limit ? 'impedance' : 'shared');
}

export function createInertia(method: InertiaMethod, set: VelocitySet, mixture: Mixture): Inertia | undefined {
  if (method === 'shared') return undefined;
  return method === 'impedance' ? impedanceInertia(set, mixture) : enhancedInertia(mixture);
}

/** The lattice's limits hold for each fluid by its own density; under the enhanced equilibrium, by its own sound too. */
export function inertialTimeStep(method: InertiaMethod, context: Context): Promise<number> {
  if (method === 'shared') return latticeTimeStep(context);
  const fluids = context.world.all(Fluid);
  const densities = fluids.map(({ density }) => density.value / fluids[0].density.value);
  const dynamic = fluids.map(({ viscosity }) => viscosity.value);
  const kinematic = dynamic.map((viscosity, fluid) => viscosity / densities[fluid]);
  const { speed, pressure, tension, thinnest, thickest } = latticeLimits;
  return latticeTimeStep(context, {
    speed: method === 'impedance' ? speed : Math.min(speed, (2 * speed) / Math.sqrt(densityRatio(context))),
    pressure: pressure * Math.min(...densities),
    tension: tension * Math.min(...densities),
    thinnest: (thinnest * Math.min(...dynamic)) / Math.min(...kinematic),
    thickest: (thickest * Math.max(...dynamic)) / Math.max(...kinematic),
  });
}
