import { Velocity } from '../../components/index.js';
import type { Inertia, LatticeFlowData } from '../../components/index.js';
import { add, math, scale, subtract } from '../../src/plugin/index.js';
import type { Context, System } from '../../src/plugin/index.js';
import { equilibrium } from '../collision/equilibrium.js';
import type { Operator } from '../collision/relaxation.js';
import type { Mixture } from '../flow/mixture.js';
import { densityAt } from './density.js';

/** The populations carry velocity, and pressure and stress over the density. Sound is as fast in every fluid. */
export const impedanceInertia = (mixture: Mixture): Inertia => ({
  fields: mixture.fields,
  density: (cell) => densityAt(mixture, cell),
  stiffness: (cell) => densityAt(mixture, cell),
});

/**
 * On a link between two densities, velocity and traction are continuous if each population is split like a sound wave:
 * 1 + R of it passes and −R returns, with R = (ρ − ρ′)/(ρ + ρ′). That keeps volume and acoustic energy at any ratio.
 * On a link into a wall the two parts meet again, and R drops out.
 */
export function impedance(
  { world }: Context,
  { set, populations }: LatticeFlowData,
  mixture: Mixture,
  operator: Operator,
): { split: System; rejoin: System } {
  const velocity = world.field(Velocity);
  const reflected = world.field({ name: 'reflected populations', shape: set.size - 1, lifetime: 'step' });
  const split: System = {
    name: 'impedance',
    kind: 'cell',
    phase: 'collide',
    after: ['collision'],
    before: ['recolor'],
    reads: [populations, velocity, ...mixture.fields],
    writes: [populations, reflected],
    kernel(cell) {
      const [f, u, here] = [cell.read(populations), cell.read(velocity), densityAt(mixture, cell)];
      // What advection carries is no traction, so it passes whole. Each operator has its own form of it.
      const calm = { populations: equilibrium(set, 0, u, 2), excess: 0, velocity: u, force: scale(0, u) };
      const advected = operator(set, { ...calm, relaxationTime: 1 }).even;
      const extra = set.directions.slice(1).map(({ c, index }, each) => {
        const there = densityAt(mixture, cell, c);
        return math`(${here} - ${there}) / (${here} + ${there}) * (${f[index]} - ${advected[each >> 1]})`;
      });
      cell.write(reflected, extra);
      cell.write(populations, [f[0], ...extra.map((value, each) => add(f[each + 1], value))]);
    },
  };
  const rejoin: System = {
    name: 'impedance.return',
    kind: 'cell',
    phase: 'boundary',
    reads: [populations, reflected],
    writes: [populations],
    kernel(cell) {
      const [f, back] = [cell.read(populations), cell.read(reflected)];
      cell.write(
        populations,
        set.map(({ index, opposite }) => (index ? subtract(f[index], back[opposite - 1]) : f[0])),
      );
    },
  };
  return { split, rejoin };
}
