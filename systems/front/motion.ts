import { Velocity } from '../../components/index.js';
import { add, plus, repeat, scale } from '../../src/plugin/index.js';
import type { Context, Field, Row, Vector, VectorQuantity } from '../../src/plugin/index.js';
import { peakOf, scatteredPoints } from '../flow/survey.js';
import type { ImmersedBoundary } from '../ibm/index.js';

/** What carries a front: how far the point at a position moves in this step (Shin and Juric 2009, Eq. 7). */
export interface Carrier {
  readonly reads: readonly Field[];
  displacement(row: Row, position: Vector, boundary: ImmersedBoundary): Vector;
}

/** Euler's rule would let a spinning drop swell. */
export const midpointRule = (velocityAt: (position: Vector) => Vector, position: Vector): Vector =>
  repeat(2, scale(0, position), (_, velocity) => velocityAt(plus(position, scale(0.5, velocity))));

/** The velocity of any flow model, interpolated as for membranes. */
export function flowCarrier({ world }: Context): Carrier {
  const velocity = world.field(Velocity);
  return {
    reads: [velocity],
    displacement: (row, position, boundary) =>
      midpointRule((place) => boundary.interpolate(row, velocity, place), position),
  };
}

/** A formula, evaluated at the points themselves by the classical Runge-Kutta rule. */
export function formulaCarrier({ world, grid }: Context, velocity: VectorQuantity): Carrier {
  return {
    reads: [],
    displacement(_, position) {
      const stage = (share: number, slope: Vector): Vector =>
        velocity.at(plus(position, scale(share, slope)), add(world.time, share));
      const first = stage(
        0,
        grid.size.map(() => 0),
      );
      const second = stage(0.5, first);
      const third = stage(0.5, second);
      return scale(1 / 6, plus(plus(first, stage(1, third)), scale(2, plus(second, third))));
    },
  };
}

/** The step, in seconds, in which no formula moves a point further than a cell. */
export function formulaTimeStep(context: Context, velocities: readonly VectorQuantity[]): number {
  const points = scatteredPoints(context, 256);
  return context.units.dx / Math.max(0, ...velocities.map(({ components }) => peakOf(context, components, points)));
}
