import type { FrontData } from '../../components/index.js';
import {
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
  scale,
  select,
} from '../../src/plugin/index.js';
import type { Context, Row, System, Vector } from '../../src/plugin/index.js';
import { nearestImage } from '../ibm/index.js';
import type { ImmersedBoundary } from '../ibm/index.js';
import type { Carrier } from './motion.js';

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
