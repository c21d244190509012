import { Force, Velocity } from '../../components/index.js';
import type { Inertia, LatticeFlowData } from '../../components/index.js';
import { add, dot, gradient, math, scale, subtract } from '../../src/plugin/index.js';
import type { Context, Offset, Reader, Scalar, System, VelocitySet } from '../../src/plugin/index.js';
import { equilibrium } from '../collision/equilibrium.js';
import type { Operator } from '../collision/relaxation.js';
import type { Mixture } from '../flow/mixture.js';
import { densityAt } from './density.js';

function reflection(mixture: Mixture, cell: Reader, c: Offset): Scalar {
  const [here, there] = [densityAt(mixture, cell), densityAt(mixture, cell, c)];
  return math`(${here} - ${there}) / (${here} + ${there})`;
}

/** An interface that crosses the grid feeds ripples of shear at the rate u · ∇ ln ρ. This much of it damps them. */
const rippleDamping = 0.3;

/** The populations carry velocity, and pressure and stress over the density. Sound is as fast in every fluid. */
export const impedanceInertia = (set: VelocitySet, mixture: Mixture): Inertia => ({
  fields: mixture.fields,
  density: (cell) => densityAt(mixture, cell),
  stiffness: (cell) => densityAt(mixture, cell),
  leastViscosity(cell, u) {
    const slope = gradient(set, (c) => reflection(mixture, cell, c));
    return math`${2 * rippleDamping} * abs(${dot(u, slope)})`;
  },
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
  const [velocity, force] = [world.field(Velocity), world.field(Force)];
  const reflected = world.field({ name: 'reflected populations', shape: set.size - 1, lifetime: 'step' });
  const split: System = {
    name: 'impedance',
    kind: 'cell',
    phase: 'collide',
    after: ['collision'],
    before: ['recolor'],
    reads: [populations, velocity, force, ...mixture.fields],
    writes: [populations, reflected],
    kernel(cell) {
      const [f, u] = [cell.read(populations), cell.read(velocity)];
      // What advection carries is no traction, so it passes whole. Each operator has its own form of it.
      const pull = scale(math`1 / ${densityAt(mixture, cell)}`, cell.read(force));
      const calm = { populations: equilibrium(set, 0, u, 2), excess: 0, velocity: u, force: pull, relaxationTime: 1 };
      const advected = operator(set, calm).even;
      const extra = set.directions.slice(1).map(({ c, index }, each) => {
        return math`${reflection(mixture, cell, c)} * (${f[index]} - ${advected[each >> 1]})`;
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
