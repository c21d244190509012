import { BodyForces, Fill, Fluid } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import { patchesOf } from '../boundary/patches.js';
import { scalesOf } from '../flow/scales.js';
import { fillRadii } from '../flow/survey.js';
import { latticeLimits } from '../flow/time-step.js';

// The lattice compresses each fluid by three times the pressure over its own density, so a gas is soft.

const speedLimit = 0.05;

export const isOpen = (context: Context): boolean => patchesOf(context).some(({ wall }) => !wall);

/**
 * The pressure that the lighter fluid must bear, in the scene's units. In a closed box it fills what the heavier one
 * leaves, and bears none, unless it has to hold back the first fluid's weight.
 */
async function pressureOnLighter(context: Context): Promise<number> {
  const { world, grid, units } = context;
  const { pressure, buoyancy, tension, speed, length } = await scalesOf(context);
  const [first, second] = world.all(Fluid).map(({ density }) => density.value);
  const { gravity } = world.get(world.lattice, BodyForces)!;
  const depth = Math.max(0, ...grid.size.filter((_, axis) => gravity?.components[axis].sampler()(grid.size)));
  const weight = second < first ? buoyancy * depth * units.dx : 0;
  if (!isOpen(context)) return weight && (world.query(Fill).length < 2 ? pressure : Math.max(pressure, weight));
  // When an inlet starts, a bubble is the spring that sets the liquid beyond it in motion.
  const surge = (1.5 * Math.max(0, first - second) * speed ** 2 * Math.max(...grid.size) * units.dx) / length;
  return Math.max(pressure, weight, surge, tension / length);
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

/** Of a lighter second fluid that the lattice would compress, and of drops that would dissolve. */
export async function warnOfLimits(context: Context, width: number): Promise<void> {
  const { units, world, grid } = context;
  const { density } = world.all(Fluid)[1];
  const share = (3 * (await pressureOnLighter(context))) / units.scale('pressure') / density.number;
  const remedy =
    units.system === 'si' ? 'Shorten run.dt, or leave it out.' : 'Lower the speeds, viscosities or forces.';
  if (share > 0.3 && density.number < 1)
    context.warn(density, `the pressure may change this fluid's volume by ${Math.round(100 * share)}%. ${remedy}`);
  const least = width * grid.dimensions;
  const small = (await fillRadii(context)).find(({ radius }) => radius < least);
  if (small && (isOpen(context) || world.query(Fill).length > 1))
    context.warn(
      small.subject,
      `under this model, a drop less than ${least} cells in radius dissolves into fresh fluid or into larger drops. Use more cells, or a lower mobility.`,
    );
}
