import type { Patch } from '../../components/index.js';
import type { Box, Context, Direction, Point, Shape, VelocitySet } from '../../src/plugin/index.js';
import { moved } from '../host/vectors.js';
import { forEachLink } from './links.js';
import { faceOwner, forEachCellBeside, patchesOf } from './patches.js';

/** Where a link from an open cell meets a patch. */
export interface Crossing {
  readonly cell: number;
  readonly coordinates: readonly number[];
  /** Towards the patch. */
  readonly direction: Direction;
  /** The share of the link that lies in the fluid. */
  readonly share: number;
  readonly point: Point;
}

export const along = (point: Point, { c }: Direction, share: number): number[] => moved(point, c, share);

/** By the Illinois form of false position. One half where the surface is not known better than that. */
function surfaceShare(shape: Shape, center: Point, direction: Direction): number {
  if (shape.voxels) return 0.5;
  let [near, far, outside, inside] = [0, 1, shape.distance(center), shape.distance(along(center, direction, 1))];
  if (outside < 0 || inside >= 0) return 0.5;
  let share = 0.5;
  for (let pass = 0; pass < 12; pass++) {
    share = (near * inside - far * outside) / (inside - outside);
    const distance = shape.distance(along(center, direction, share));
    if (Math.abs(distance) < 1e-5) break;
    if (distance < 0) [far, inside, outside] = [share, distance, outside / 2];
    else [near, outside, inside] = [share, distance, inside / 2];
  }
  return share;
}

/** Visits the open cells along the patch's own part of its face: this rank's, or those in a box. */
export function forEachCellOf(
  context: Context,
  patch: Patch,
  visit: (cell: number, coordinates: readonly number[]) => void,
  box?: Box,
): void {
  const patches = patchesOf(context);
  const choose = (cell: number, coordinates: readonly number[]): void => {
    if (faceOwner(context.grid, patches, patch.side!, coordinates) === patch) visit(cell, coordinates);
  };
  forEachCellBeside(context.grid, patch.side!, choose, box);
}

/** A patch on a face has every link that crosses the face from its cells, those through corners too. */
export function forEachCrossing(
  context: Context,
  set: VelocitySet,
  patch: Patch,
  visit: (crossing: Crossing) => void,
): void {
  const { grid } = context;
  const { side, shape } = patch;
  const cross = (cell: number, coordinates: readonly number[], direction: Direction): void => {
    const center = coordinates.map((value) => value + 0.5);
    const share = side ? 0.5 : surfaceShare(shape!, center, direction);
    visit({ cell, coordinates, direction, share, point: along(center, direction, share) });
  };
  if (side) {
    const outward = set.directions.filter(({ c }) => c[side.axis] === side.sign);
    return forEachCellOf(context, patch, (cell, coordinates) =>
      outward.forEach((direction) => cross(cell, coordinates, direction)),
    );
  }
  forEachLink(
    grid,
    set,
    [patch.label],
    (cell, _, direction) => cross(cell, grid.coordinatesOf(cell), direction),
    shape!.bounds,
  );
}
