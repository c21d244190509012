import { Fluid } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import { scalesOf } from '../flow/scales.js';

/** The greatest kinematic viscosity, in lattice units, that one explicit pass can take. */
export const viscousLimit = (dimensions: number): number => 0.2 / dimensions;

/** Passes cost far less than a pressure solve, but the error of the splitting grows with their number. */
const usualPasses = 8;
const courantNumber = 0.2;

/** The least of the convective, viscous and gravitational limits, and the capillary one of Brackbill and others (1992). */
export async function staggeredTimeStep(context: Context): Promise<number> {
  const { world, grid, units } = context;
  const { dx } = units;
  const { peakSpeed, tension, buoyancy } = await scalesOf(context);
  const fluids = world.all(Fluid);
  const inertia = fluids.reduce((total, { density }) => total + density.value, 0);
  const diffusivity = Math.max(...fluids.map(({ viscosity, density }) => viscosity.value / density.value));
  return Math.min(
    (courantNumber * dx) / peakSpeed,
    (usualPasses * viscousLimit(grid.dimensions) * dx ** 2) / diffusivity,
    courantNumber * Math.sqrt((inertia * dx) / buoyancy),
    Math.sqrt((inertia * dx ** 3) / (4 * Math.PI * tension)),
  );
}
