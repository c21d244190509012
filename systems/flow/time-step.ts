import { Fluid } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import { scalesOf } from './scales.js';
import { fillRadii } from './survey.js';

/** In lattice units. The speed and the pressure keep compression to a few percent; the viscosities bound TRT's error. */
export const latticeLimits = { speed: 0.08, pressure: 0.01, tension: 0.02, thinnest: 0.25, thickest: 1 };

/** The longest step that keeps the lattice within those limits. */
export async function latticeTimeStep(context: Context, limits = latticeLimits): Promise<number> {
  const { dx } = context.units;
  const { peakSpeed, pressure, tension } = await scalesOf(context);
  // A large drop bears more tension at the same Laplace pressure.
  const radius = Math.min(...(await fillRadii(context)).map((fill) => fill.radius));
  const allowance = Number.isFinite(radius) ? Math.max(1, Math.min(4, radius / 4 / (context.grid.dimensions - 1))) : 1;
  const fluids = context.world.all(Fluid);
  const density = fluids[0].density.value;
  const viscosities = fluids.map(({ viscosity }) => viscosity.value / density);
  return Math.min(
    (limits.speed * dx) / peakSpeed,
    dx * Math.sqrt((limits.pressure * density) / pressure),
    dx * Math.sqrt((allowance * limits.tension * density * dx) / tension),
    (limits.thinnest * dx ** 2) / Math.min(...viscosities),
    (limits.thickest * dx ** 2) / Math.max(...viscosities),
  );
}
