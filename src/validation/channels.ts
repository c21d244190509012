import { range } from '../node.js';
import type { Scene, SimulationOptions } from '../node.js';
import { simulate } from './case.js';

// Flows between two walls whose profiles are known exactly. The walls lie across x and the flow runs along y, so that
// the grid is one long row.

type Viscosity = Scene['fluids'][string]['viscosity'];

export function channel(model: Scene['model'], width: number, viscosity: Viscosity, force: number): Scene {
  return {
    units: 'lattice',
    precision: 'f64',
    domain: { size: [width, 1], periodic: ['y'] },
    model,
    fluids: { liquid: { density: 1, viscosity } },
    force: [0, force],
    run: { steady: 1e-8, steps: 4e6 },
  };
}

/** The velocity along the channel, in the first row. */
export const profileOf = (velocity: ArrayLike<number>, width: number): number[] =>
  range(width).map((cell) => velocity[2 * cell + 1]);

export const steadyProfile = (scene: Scene, width: number, options: SimulationOptions): Promise<number[]> =>
  simulate(scene, options, async (simulation) => {
    await simulation.run();
    return profileOf((await simulation.field('velocity')).values, width);
  });

/** The steady velocity at a distance from the middle, from the shear rate at each distance, by the midpoint rule. */
export function integrated(rateAt: (distance: number) => number, distance: number, halfWidth: number): number {
  const step = (halfWidth - distance) / 4000;
  return range(4000).reduce((total, part) => total + step * rateAt(distance + (part + 0.5) * step), 0);
}

export interface Elastic {
  readonly polymer: number;
  readonly solvent: number;
  readonly relaxationTime: number;
}

/**
 * The velocity in the middle of a channel whose force starts at time 0, over its steady value, for a density of 1
 * (Waters and King 1970). Each mode is a damped oscillator.
 */
export function startUp({ polymer, solvent, relaxationTime }: Elastic, width: number, time: number): number {
  return range(400).reduce((total, mode) => {
    const odd = 2 * mode + 1;
    const squared = ((odd * Math.PI) / width) ** 2;
    const decay = (1 / relaxationTime + solvent * squared) / 2;
    const rate = (polymer + solvent) * squared;
    const excess = decay ** 2 - rate / relaxationTime;
    const root = Math.sqrt(Math.abs(excess));
    const [slow, fast] = [root, -root].map((each) => Math.exp((each - decay) * time) / 2);
    const [even, skew] =
      excess > 0
        ? [slow + fast, slow - fast]
        : [Math.cos, Math.sin].map((wave) => Math.exp(-decay * time) * wave(root * time));
    return total - ((-1) ** mode * 32 * (even + ((decay - rate) * skew) / root)) / (odd * Math.PI) ** 3;
  }, 1);
}
