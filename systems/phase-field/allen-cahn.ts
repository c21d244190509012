import { clamp, dot, math } from '../../src/plugin/index.js';
import type { Scalar } from '../../src/plugin/index.js';
import type { Dynamics, LinkFlux, Phase } from './phase.js';

/** The most that an explicit step allows, with room for advection. */
export const greatestMobility = ({ context }: Pick<Phase, 'context'>): number => 0.3 / context.grid.dimensions;

/** A profile's tails settle in a few times depth² over the mobility. */
export const settlingSteps = (phase: Pick<Phase, 'context' | 'depth'>): number =>
  Math.ceil((12 * phase.depth ** 2) / greatestMobility(phase));

/**
 * The flux c u − M (∇c − 4c(1 − c) n / W) of Chiu and Lin (2011). Summed over a velocity set, it is the lattice kinetic
 * scheme of Miyatsu, Yoshino and Suzuki (Eqs. 2–7). The anti-diffusion is written so that it cancels the diffusion
 * exactly on a flat tanh profile, whichever way that faces.
 */
export function allenCahnFlux(
  { order, normal, depth }: Pick<Phase, 'order' | 'normal' | 'depth'>,
  mobility: Scalar,
): LinkFlux {
  return (cell, c, outflow) => {
    const [here, there] = [cell.read(order), cell.read(order, c)];
    const [a, b] = [here, there].map((value) => math`max(0, ${value} * (1 - ${value}))`);
    const facing = math`${dot(c, cell.read(normal))} + ${dot(c, cell.read(normal, c))}`;
    // 2 M sinh(facing / 4 depth), to fifth order.
    const [first, third, fifth] = [1, 6, 120].map(
      (factorial, term) => math`${(2 * (0.25 / depth) ** (2 * term + 1)) / factorial} * ${mobility}`,
    );
    const sharpening = math`sqrt(${a} * ${b}) * ${facing} * (${first} + ${facing}^2 * (${third} + ${facing}^2 * ${fifth}))`;
    const half = math`0.5 * ${outflow}`;
    // Less diffusion than half the speed would let c leave its bounds.
    return math`${half} * (${here} + ${there}) + max(${mobility}, abs(${half})) * (${here} - ${there}) + ${sharpening}`;
  };
}

/** The conservative Allen–Cahn equation. Its mobility follows the top speed, down to `leastMobility`. */
export const allenCahnDynamics = (speed: Scalar, leastMobility: number): Dynamics => ({
  linear: true,
  share: (order) => clamp(order, 0, 1),
  bind: (phase) => ({
    refresh: [],
    flux: allenCahnFlux(phase, math`clamp(${phase.depth} * ${speed}, ${leastMobility}, ${greatestMobility(phase)})`),
  }),
});
