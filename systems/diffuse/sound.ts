import { Fluid, Interface } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import { significant } from '../../src/plugin/index.js';
import { densityRatio } from '../flow/fluids.js';
import { scalesOf } from '../flow/scales.js';
import { isOpen } from './time-step.js';

// In a liquid and its vapour, one free energy gives both the tension and the stiffness: ρ c² = 24 σ (ρ / Δρ)² / width.

const short = (value: number): number => significant(value, 2);
const contrast = (context: Context): number => (1 - 1 / densityRatio(context)) ** 2;

/** In lattice units. Lee and Fischer go up to 0.04. */
const soundSquared = { usual: 0.03, greatest: 0.1 };

export function declineUnlessLiquidAndVapor(context: Context): string | undefined {
  if (densityRatio(context) < 1.5) return 'takes a liquid and its vapour, whose densities differ by half or more';
  const held = context.world.all(Interface).some(({ tension }) => tension.value > 0);
  return held ? undefined : 'needs a tension, which also gives its fluids their stiffness';
}

/** Over the liquid's density, in lattice units. */
export const greatestTension = (context: Context, width: number): number =>
  (soundSquared.usual * width * contrast(context)) / 24;

/** Tells `check` the liquid's speed of sound, and warns where the scene asks for what that cannot give. */
export async function reportSound(context: Context, width: number): Promise<void> {
  const { world, units } = context;
  const [{ tension }] = world.all(Interface);
  const liquid = Math.max(...world.all(Fluid).map(({ density }) => density.number));
  const stiffness = (24 * tension.number) / (width * contrast(context));
  const square = stiffness / liquid;
  context.report('lattice', 'speed of sound in the liquid', Math.sqrt(square));
  if (square > soundSquared.greatest) {
    const remedy =
      units.system === 'si'
        ? `Set run.dt to ${short(units.dt * Math.sqrt(soundSquared.usual / square))} s, or leave it out.`
        : `Lower it to ${short((tension.value * soundSquared.usual) / square)}, or raise the model's width.`;
    context.warn(tension, `in lee-fischer this tension makes the liquid too stiff to be stable. ${remedy}`);
  }
  const { peakSpeed, pressure } = await scalesOf(context);
  const load = Math.max(pressure / units.scale('pressure'), 0.5 * liquid * (peakSpeed / units.scale('velocity')) ** 2);
  const [share, most] = [load / stiffness, 0.1];
  if (share > most)
    context.warn(
      tension,
      `lee-fischer ties the liquid's stiffness to the tension, and this flow may compress it by ${short(100 * share)}%. ` +
        `Raise the tension to ${short((tension.value * share) / most)}, or use lee-binary.`,
    );
  if (isOpen(context))
    context.warn(
      undefined,
      'under lee-fischer the fluids turn into each other, so with an inlet or an outlet a drop grows or vanishes. For two substances, use lee-binary.',
    );
}
