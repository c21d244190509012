import { Velocity } from '../../components/index.js';
import type { FrontData } from '../../components/index.js';
import { add, lessOrEqual, max, min, plus, scale, select } from '../../src/plugin/index.js';
import type { Context, Field, Row, System, Vector, VectorQuantity } from '../../src/plugin/index.js';
import { peakOf, scatteredPoints } from '../flow/survey.js';
import type { ImmersedBoundary } from '../ibm/index.js';

/** What carries a front: how far the point at a position moves in this step (Shin and Juric 2009, Eq. 7). */
export interface Carrier {
  readonly reads: readonly Field[];
  displacement(row: Row, position: Vector, boundary: ImmersedBoundary): Vector;
}

/** Euler's rule would let a spinning drop swell. */
export const midpointRule = (velocityAt: (position: Vector) => Vector, position: Vector): Vector =>
  velocityAt(plus(position, scale(0.5, velocityAt(position))));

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

export function advection(
  { world, grid }: Context,
  { name, points, position }: FrontData,
  boundary: ImmersedBoundary,
  carrier: Carrier,
): System[] {
  const displacement = world.field({ name: 'displacement', shape: 'vector', lifetime: 'derived' }, points);
  const interpolation: System = {
    name: `${name}-interpolation`,
    kind: 'list',
    phase: 'advect',
    over: points,
    reads: [position, ...carrier.reads],
    writes: [displacement],
    kernel(row) {
      const from = row.read(position);
      // A rim that came away from its face would leave the front open.
      const held = carrier.displacement(row, from, boundary).map((step, axis) => {
        if (grid.periodic[axis]) return step;
        const upper = select(lessOrEqual(grid.size[axis], from[axis]), max(step, 0), step);
        return select(lessOrEqual(from[axis], 0), min(step, 0), upper);
      });
      row.write(displacement, held);
    },
  };
  return [interpolation, boundary.advection(displacement)];
}

/** The step, in seconds, in which no formula moves a point further than a cell. */
export function formulaTimeStep(context: Context, velocities: readonly VectorQuantity[]): number {
  const points = scatteredPoints(context, 256);
  return context.units.dx / Math.max(0, ...velocities.map(({ components }) => peakOf(context, components, points)));
}
