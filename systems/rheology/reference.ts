import type { FluidData } from '../../components/index.js';
import { rateAt, steadyViscosity, yieldStressOf } from './laws.js';

export interface Drive {
  /** The shear rate that walls and inlets impose. */
  readonly rate: number;
  /** The stress that a pressure gradient puts on the walls. */
  readonly wallStress: number;
  /** That round drops and bubbles, which is known only roughly. */
  readonly dropStress: number;
}

/**
 * The stress that scales are taken at, over the yield stress, is at least this: for a channel that is known to flow
 * slowly, and for all else. The nearer it is to 1, the shorter the time step.
 */
const beyondYield = { channel: 1.1, other: 1.5 };

/** Gives a fluid with a law the viscosity that it typically has in this scene. */
export function settleReference({ law, viscosity: reference }: FluidData, drive: Drive): void {
  if (!law) return;
  const threshold = drive.rate ? 0 : yieldStressOf(law);
  const margin = drive.wallStress > threshold && !drive.dropStress ? beyondYield.channel : beyondYield.other;
  const stress = Math.max(drive.wallStress, drive.dropStress, margin * threshold);
  const rate = Math.max(drive.rate, stress && rateAt(law, stress)) || 1;
  const { least, most } = law.type === 'maxwell' ? {} : law;
  const viscosity = Math.min(Math.max(steadyViscosity(law, rate), least?.value ?? 0), most?.value ?? Infinity);
  reference.typical = { rate, viscosity };
}

/** The viscosity that limits a driven flow's top speed. An elastic fluid overshoots until its shear wave has crossed. */
export function resistance({ law, viscosity, density }: FluidData, length: number): number {
  if (law?.type !== 'maxwell' || !law.relaxationTime.value) return viscosity.value;
  const impedance = Math.sqrt((density.value * law.polymer.value) / law.relaxationTime.value);
  return Math.min(viscosity.value, law.solvent.value + (impedance * length) / 2);
}
