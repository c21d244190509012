import { Fluid, Interface } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import { densityRatio } from '../flow/fluids.js';
import { scalesOf } from '../flow/scales.js';
import { isOpen } from './time-step.js';

// In a liquid and its vapour, one free energy gives both the tension and the stiffness: ρ c² = 24 σ (ρ / Δρ)² / width.

const short = (value: number): number => Number(value.toPrecision(2));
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
  // Beside an opening the vapour must bear the pressure too, and condenses under what it cannot bear.
  const [name, softness] = isOpen(context) ? ['vapour', densityRatio(context)] : ['liquid', 1];
  const load = Math.max(
    pressure / units.scale('pressure'),
    (0.5 * liquid * (peakSpeed / units.scale('velocity')) ** 2) / softness,
  );
  const [share, most] = [(load * softness ** 2) / stiffness, 0.1];
  if (share > most)
    context.warn(
      tension,
      `lee-fischer ties stiffness to tension, and this flow's pressure is ${short(share)} times the ${name}'s stiffness, so the fluids ` +
        `will turn into each other. Raise the tension to ${short((tension.value * share) / most)}, or use lee-binary.`,
    );
}
