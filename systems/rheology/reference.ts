import type { FluidData } from '../../components/index.js';
import { rateAt, steadyViscosity, yieldStressOf } from './laws.js';

/** The shear rate that walls and inlets impose, and the stress that forces do. */
export interface Drive {
  readonly rate: number;
  readonly stress: number;
}

/**
 * The stress that scales are taken at, over the yield stress: the least for a fluid that is expected to flow, and that
 * for one that is not. Its rest asks less of the time step than a slow flow does.
 */
const beyondYield = { least: 1.05, resting: 1.5 };

/** Gives a fluid with a law the viscosity that it typically has in this scene. */
export function settleReference({ law, viscosity: reference }: FluidData, drive: Drive): void {
  if (!law) return;
  const threshold = drive.rate ? 0 : yieldStressOf(law);
  const stress = Math.max(
    drive.stress,
    threshold * (drive.stress > threshold ? beyondYield.least : beyondYield.resting),
  );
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
