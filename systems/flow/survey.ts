import { Fill, Region } from '../../components/index.js';
import type { Patch, Side } from '../../components/index.js';
import { range } from '../../src/plugin/index.js';
import type { Context, Point, Quantity } from '../../src/plugin/index.js';
import { faceOwner, isSolid, patchesOf, wallDistance } from '../boundary/patches.js';
import { linkedAxes, offsetsWithin } from '../host/grids.js';
import { moved, unit } from '../host/vectors.js';

// Rough measures of a scene from a few thousand samples, before there is a grid. Lengths are in cells.

const primes = [2, 3, 5];

/** Points spread through the domain without lining up with its cells or its solids. */
export function scatteredPoints({ grid }: Context, count: number): Point[] {
  return range(count).map((point) =>
    grid.size.map((side, axis) => ((0.5 + point * Math.sqrt(primes[axis])) % 1) * side),
  );
}

/** The greatest length that a vector reaches at these points during the run, in the scene's units. */
export function peakOf({ duration }: Context, components: readonly Quantity[], points: readonly Point[]): number {
  const samplers = components.map((component) => component.sampler());
  // Without a stated duration, times of every order of magnitude are tried.
  const instants = range(48).map((each) =>
    duration === undefined ? 10 ** (each / 6 - 7) : duration * ((each * Math.SQRT2) % 1),
  );
  const times = components.some(({ variesInTime }) => variesInTime) ? [...instants, duration ?? 0] : [0];
  const places = components.some(({ variesInSpace }) => variesInSpace) ? points.slice(0, 256) : points.slice(0, 1);
  return times.reduce(
    (peak, time) =>
      Math.max(peak, ...places.map((point) => Math.hypot(...samplers.map((sample) => sample(point, time))) || 0)),
    0,
  );
}

const isFluid = (context: Context, point: Point): boolean =>
  !patchesOf(context).some((patch) => isSolid(patch) && patch.shape.distance(point) < 0);

/** Points in the cells along a face that are open and belong to the patch, and the area that they stand for. */
export function openingOf(context: Context, patch: Patch & { side: Side }): { points: Point[]; area: number } {
  const { grid } = context;
  const { axis, sign } = patch.side;
  const samples = scatteredPoints(context, 4096).map((point) =>
    point.with(axis, sign > 0 ? grid.size[axis] - 0.5 : 0.5),
  );
  const points = samples.filter(
    (point) =>
      faceOwner(grid, patchesOf(context), patch.side, point.map(Math.floor)).label === patch.label &&
      isFluid(context, point),
  );
  return {
    points: points.length ? points : samples,
    area: Math.max(1, (points.length / samples.length) * (grid.cellCount / grid.size[axis])),
  };
}

/** The least open area of the cross-sections along an axis, leaving out those that are shut. */
export function narrowestSection(context: Context, axis: number): number {
  const { size, cellCount } = context.grid;
  const samples = scatteredPoints(context, 256);
  const shares = range(48).map(
    (section) =>
      samples.filter((point) => isFluid(context, point.with(axis, ((section + 0.5) / 48) * size[axis]))).length /
      samples.length,
  );
  return Math.min(1, ...shares.filter(Boolean)) * (cellCount / size[axis]);
}

/** Shapes from files know the distance to their surface only up to this many cells. */
const trustedDistance = 4;

/** The greatest distance that any of the points has from the walls, found by walking along the axes and diagonals. */
function walkedClearance(context: Context, points: readonly Point[]): number {
  const { grid } = context;
  const directions = offsetsWithin(1, grid.dimensions)
    .filter((direction) => direction.some(Boolean))
    .map(unit);
  const isClear = (point: Point, radius: number): boolean =>
    directions.every((direction) => {
      const end = moved(point, direction, radius);
      const inside = end.map((value, axis) =>
        grid.periodic[axis] ? (value + grid.size[axis]) % grid.size[axis] : value,
      );
      return wallDistance(grid, patchesOf(context), inside) > 0;
    });
  let widest = 0;
  for (const point of points) {
    if (!isClear(point, widest + 1)) continue;
    let radius = 0;
    while (radius < Math.max(...grid.size) && isClear(point, radius)) radius++;
    widest = Math.max(widest, radius - 0.5);
  }
  return widest;
}

/** The width of the widest passage between walls. Infinite without walls. */
export function widestGap(context: Context): number {
  const points = scatteredPoints(context, 2048);
  const widest = Math.max(...points.map((point) => wallDistance(context.grid, patchesOf(context), point)));
  return Math.max(1, 2 * widest, widest > trustedDistance ? 0 : 2 * walkedClearance(context, points));
}

/** Half the least extent of each filled shape that has bounds. An axis one cell long makes the scene flat, and does not count. */
export async function fillRadii(context: Context): Promise<{ subject: object; radius: number }[]> {
  const descriptions = context.world.query(Fill, Region).map((entity) => context.world.get(entity, Region)!);
  const shapes = await Promise.all(descriptions.map((description) => context.shape(description, { wrap: false })));
  const axes = linkedAxes(context.grid);
  return shapes.flatMap(({ bounds }, index) => {
    if (!bounds || !axes.length) return [];
    const extents = axes.map((axis) => Math.min(context.grid.size[axis], bounds.max[axis] - bounds.min[axis]));
    return { subject: descriptions[index], radius: Math.min(...extents) / 2 };
  });
}
