import { evaluate, math, range } from '../../src/plugin/index.js';
import type { Scalar } from '../../src/plugin/index.js';

/** A bulk free energy f(C) with wells of equal depth at C = 0 and 1, scaled so that f″ is 1 in them. */
export interface FreeEnergy {
  /** Over that in the wells. */
  density(order: Scalar): Scalar;
  /** f′ */
  potential(order: Scalar): Scalar;
}

/** β C² (1 − C)², which is also the a φ²/2 + b φ⁴/4 of Li and others (Eq. 9) with b = −a and φ = 2C − 1. */
export const quartic: FreeEnergy = {
  density: (order) => math`0.5 * (${order} * (1 - ${order}))^2`,
  potential: (order) => math`${order} * (1 - ${order}) * (1 - 2 * ${order})`,
};

/**
 * Two ideal gases that repel each other (Langaas and Yeomans, Eqs. 1 and 4), at a temperature given as a share of the
 * critical one, 2kT / ϖ. C runs between the two compositions Δn / n that coexist.
 */
export function idealMixture(temperature: number): FreeEnergy {
  const coexisting = range(2000).reduce((guess) => Math.tanh(guess / temperature), 1);
  const stiffness = 2 * coexisting * (temperature / (1 - coexisting ** 2) - 1);
  const energy = (x: Scalar): Scalar =>
    math`${temperature / 2} * ((1 + ${x}) * log(1 + ${x}) + (1 - ${x}) * log(1 - ${x})) - 0.5 * ${x}^2`;
  const composition = (order: Scalar): Scalar => math`clamp(${coexisting} * (2 * ${order} - 1), -0.999, 0.999)`;
  return {
    density: (order) => math`(${energy(composition(order))} - ${energy(coexisting)}) / ${2 * coexisting * stiffness}`,
    potential(order) {
      const x = composition(order);
      return math`(${temperature / 2} * log((1 + ${x}) / (1 - ${x})) - ${x}) * ${1 / stiffness}`;
    },
  };
}

/** A flat interface at rest, in the units of its free energy. */
export interface Profile {
  /** κ in f + κ |∇C|² / 2. */
  readonly stiffness: number;
  readonly tension: number;
}

/** The profile whose greatest slope is 1 / width. For the quartic it is ½ + ½ tanh(2x / width). */
export function profileOf(energy: FreeEnergy, width: number): Profile {
  const stiffness = 2 * evaluate(energy.density(0.5)) * width ** 2;
  const points = 200;
  const tension = range(points).reduce((total, point) => {
    const order = (point + 0.5) / points;
    const slope = Math.sqrt((2 * evaluate(energy.density(order))) / stiffness);
    const bend = evaluate(energy.potential(order)) / stiffness;
    // Differences see less of κ C′² than there is, by κ C″² / 12. That lowers the tension by 0.8% at a width of 4.
    return total + (stiffness * (slope - bend ** 2 / (24 * slope))) / points;
  }, 0);
  return { stiffness, tension };
}
