import { Fluid } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import { patchesOf } from '../boundary/patches.js';
import { latticeLimits, scalesOf } from '../flow/scales.js';

const speedLimit = 0.05;

/** Like that of the other lattice models, but each fluid has its own inertia. The tension is over the greater one. */
export async function diffuseTimeStep(context: Context, tensionLimit = 0.02): Promise<number> {
  const { dx } = context.units;
  const { peakSpeed, pressure, tension } = await scalesOf(context);
  const fluids = context.world.all(Fluid);
  const densities = fluids.map(({ density }) => density.value);
  const [light, heavy] = [Math.min(...densities), Math.max(...densities)];
  const viscosities = fluids.map(({ viscosity, density }) => viscosity.value / density.value);
  // In a closed box the lighter fluid's volume is what the heavier one leaves, so only that one's compression counts.
  const compressed = patchesOf(context).some(({ wall }) => !wall) ? light : heavy;
  return Math.min(
    (speedLimit * dx) / peakSpeed,
    dx * Math.sqrt((latticeLimits.pressure * compressed) / pressure),
    dx * Math.sqrt((tensionLimit * heavy * dx) / tension),
    (latticeLimits.thinnest * dx ** 2) / Math.min(...viscosities),
    (latticeLimits.thickest * dx ** 2) / Math.max(...viscosities),
  );
}
