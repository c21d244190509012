import { Velocity } from '../../components/index.js';
import type { FrontData } from '../../components/index.js';
import {
  add,
  and,
  cross,
  dot,
  less,
  lessOrEqual,
  math,
  max,
  min,
  minus,
  norm,
  plus,
  range,
  repeat,
  scale,
  select,
} from '../../src/plugin/index.js';
import type { Context, Field, Row, System, Vector, VectorQuantity } from '../../src/plugin/index.js';
import { peakOf, scatteredPoints } from '../flow/survey.js';
import { nearestImage } from '../ibm/index.js';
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

/**
 * An element stays flat while the fluid under it curves, so moving only its corners would drain a drop that its own
 * flow keeps stretching. Each element therefore finds the volume that its middle sweeps beyond that, and its corners
 * move along their normals to sweep it too.
 */
export function advection(
  { world, grid }: Context,
  { name, points, position, elements, corners }: FrontData,
  boundary: ImmersedBoundary,
  carrier: Carrier,
): System[] {
  const { dimensions, size, periodic } = grid;
  const displacement = world.field({ name: 'displacement', shape: 'vector', lifetime: 'derived' }, points);
  // A point's share of its elements' extra volume, of their area, and of their area along the normal.
  const bulge = world.field({ name: 'bulge', shape: 2 + dimensions, lifetime: 'derived' }, points);
  // How far an element's middle moves.
  const swept = world.field({ name: 'displacement', shape: 'vector', lifetime: 'derived' }, elements);
  const carry = (row: Row, from: Vector): Vector => {
    // Two cells for the interpolation, and one for the half step.
    row.locate(from, 3);
    return carrier.displacement(row, from, boundary);
  };
  const cornersOf = (row: Row): { numbers: Vector; first: Vector; edges: Vector[] } => {
    const numbers = row.read(corners);
    const first = row.gather(position, numbers[0]);
    return {
      numbers,
      first,
      edges: numbers.map((point) => nearestImage(grid, minus(row.gather(position, point), first))),
    };
  };
  const [interpolation, bulging, steering] = ['interpolation', 'bulging', 'steering'].map((role) => `${name}-${role}`);
  const mean = (vectors: readonly Vector[]): Vector =>
    scale(
      1 / dimensions,
      vectors.reduce((a, b) => plus(a, b)),
    );
  return [
    {
      name: interpolation,
      kind: 'list',
      phase: 'advect',
      over: points,
      reads: [position, ...carrier.reads],
      writes: [displacement, bulge],
      kernel(row) {
        row.write(displacement, carry(row, row.read(position)));
        row.write(
          bulge,
          range(bulge.components).map(() => 0),
        );
      },
    },
    {
      name: `${name}-sweeping`,
      kind: 'list',
      phase: 'advect',
      over: elements,
      after: [interpolation],
      before: [steering],
      reads: [corners, position, ...carrier.reads],
      writes: [swept],
      kernel(row) {
        const { first, edges } = cornersOf(row);
        row.write(swept, carry(row, plus(first, mean(edges))));
      },
    },
    {
      name: bulging,
      kind: 'list',
      phase: 'advect',
      over: elements,
      after: [interpolation],
      before: [steering],
      reads: [corners, position, displacement, swept],
      adds: [bulge],
      kernel(row) {
        const { numbers, edges } = cornersOf(row);
        const area = dimensions === 2 ? [edges[1][1], math`-${edges[1][0]}`] : scale(0.5, cross(edges[1], edges[2]));
        const lead = minus(row.read(swept), mean(numbers.map((point) => row.gather(displacement, point))));
        const volume = math`${dimensions / (dimensions + 1)} * ${dot(lead, area)}`;
        for (const point of numbers) row.accumulate(bulge, point, [volume, norm(area), ...area]);
      },
    },
    {
      name: steering,
      before: [`${name}-advection`],
      kind: 'list',
      phase: 'advect',
      over: points,
      reads: [position, displacement, bulge],
      writes: [displacement],
      kernel(row) {
        const [from, [volume, area, ...outward]] = [row.read(position), row.read(bulge)];
        const normal = outward.map((part, axis) =>
          periodic[axis] ? part : select(and(less(0, from[axis]), less(from[axis], size[axis])), part, 0),
        );
        const push = scale(math`${volume} / (max(${dot(normal, normal)}, ${area}^2 / 4) + 1e-20)`, normal);
        // A rim that came away from its face would leave the front open.
        const held = plus(row.read(displacement), push).map((step, axis) => {
          if (periodic[axis]) return step;
          const upper = select(lessOrEqual(size[axis], from[axis]), max(step, 0), step);
          return select(lessOrEqual(from[axis], 0), min(step, 0), upper);
        });
        row.write(displacement, held);
      },
    },
    boundary.advection(displacement),
  ];
}

/** The step, in seconds, in which no formula moves a point further than a cell. */
export function formulaTimeStep(context: Context, velocities: readonly VectorQuantity[]): number {
  const points = scatteredPoints(context, 256);
  return context.units.dx / Math.max(0, ...velocities.map(({ components }) => peakOf(context, components, points)));
}
