import type { Units } from '../../src/plugin/index.js';
import { significant } from '../../src/plugin/index.js';

/** A number for a message. */
export const short = (value: number): number => significant(value, 3);

/** The remedy for a step that is too long. In lattice units the step is fixed, so that takes other words. */
export const shorten = (units: Units, factor: number, inLatticeUnits: string): string =>
  units.system === 'si' ? `Set run.dt to ${short(units.dt * factor)} s or less, or leave it out.` : inLatticeUnits;
