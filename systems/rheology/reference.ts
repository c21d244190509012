import type { FluidData } from '../../components/index.js';
import { rateAt, steadyViscosity, yieldStressOf } from './laws.js';

/** The shear rate that walls and inlets impose, and the stress that forces do. */
export interface Drive {
  readonly rate: number;
  readonly stress: number;
}

/** A fluid that is not driven this far beyond its yield stress is given the scales of one that is. */
const barelyYielded = 1.05;

/** Gives a fluid with a law the viscosity that it typically has in this scene. */
export function settleReference({ law, viscosity: reference }: FluidData, drive: Drive): void {
  if (!law) return;
  const stress = Math.max(drive.stress, drive.rate ? 0 : barelyYielded * yieldStressOf(law));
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
