import { BodyForces, Fill, Fluid } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import { patchesOf } from '../boundary/patches.js';
import { latticeLimits, scalesOf } from '../flow/scales.js';

// The lattice compresses each fluid by three times the pressure over its own density, so a gas is soft.

const speedLimit = 0.05;

export const isOpen = (context: Context): boolean => patchesOf(context).some(({ wall }) => !wall);

/**
 * The pressure that the lighter fluid must bear, in the scene's units. In a closed box it fills what the heavier one
 * leaves, and bears none, unless it has to hold back the first fluid's weight.
 */
async function pressureOnLighter(context: Context): Promise<number> {
  const { world, grid, units } = context;
  const { pressure, buoyancy } = await scalesOf(context);
  const [first, second] = world.all(Fluid);
  const submerged = buoyancy > 0 && second.density.value < first.density.value;
  if (!submerged) return isOpen(context) ? pressure : 0;
  if (!isOpen(context) && world.query(Fill).length < 2) return pressure;
  const { gravity } = world.get(world.lattice, BodyForces)!;
  const depth = Math.max(...grid.size.filter((_, axis) => gravity!.components[axis].sampler()(grid.size)), 0);
  return Math.max(pressure, buoyancy * depth * units.dx);
}

/** Like that of the other lattice models, but each fluid has its own inertia. The tension is over the greater one. */
export async function diffuseTimeStep(context: Context, tensionLimit = latticeLimits.tension): Promise<number> {
  const { dx } = context.units;
  const { peakSpeed, pressure, tension } = await scalesOf(context);
  const fluids = context.world.all(Fluid);
  const densities = fluids.map(({ density }) => density.value);
  const [light, heavy] = [Math.min(...densities), Math.max(...densities)];
  const viscosities = fluids.map(({ viscosity, density }) => viscosity.value / density.value);
  return Math.min(
    (speedLimit * dx) / peakSpeed,
    dx * Math.sqrt((latticeLimits.pressure * heavy) / pressure),
    dx * Math.sqrt((3 * latticeLimits.pressure * light) / (await pressureOnLighter(context))),
    dx * Math.sqrt((tensionLimit * heavy * dx) / tension),
    (latticeLimits.thinnest * dx ** 2) / Math.min(...viscosities),
    (latticeLimits.thickest * dx ** 2) / Math.max(...viscosities),
  );
}

/** For a second fluid that is the lighter. The first one's compression is every lattice model's concern. */
export async function warnOfCompression(context: Context): Promise<void> {
  const { units, world } = context;
  const { density } = world.all(Fluid)[1];
  const share = (3 * (await pressureOnLighter(context))) / units.scale('pressure') / density.number;
  if (share < 0.3 || density.number >= 1) return;
  const remedy =
    units.system === 'si' ? 'Shorten run.dt, or leave it out.' : 'Lower the speeds, viscosities or forces.';
  context.warn(density, `the pressure may change this fluid's volume by ${Math.round(100 * share)}%. ${remedy}`);
}
