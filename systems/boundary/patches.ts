import { Patches } from '../../components/index.js';
import type { Patch, Side } from '../../components/index.js';
import { cellIn, overlapOf, volumeOf } from '../../src/plugin/index.js';
import type { Context, Grid, Point, Shape } from '../../src/plugin/index.js';

export const patchesOf = ({ world }: Context): readonly Patch[] => world.get(world.lattice, Patches)!;

/** Whether a patch closes the cells inside a shape. It may be an inlet or an outlet too. */
export const isSolid = (patch: Patch): patch is Patch & { shape: Shape } => Boolean(patch.shape && !patch.side);
export const solidsOf = (context: Context): (Patch & { shape: Shape })[] => patchesOf(context).filter(isSolid);
export const hasSolids = (context: Context): boolean => patchesOf(context).some(isSolid);

/** The point of a face that is nearest to a cell's centre. */
export function onFace(grid: Grid, { axis, sign }: Side, coordinates: readonly number[]): Point {
  return coordinates.map((value, each) => (each === axis ? (sign > 0 ? grid.size[axis] : 0) : value + 0.5));
}

/** The patch that has the part of a face beside a cell. Later entities paint over earlier ones. */
export function faceOwner(grid: Grid, patches: readonly Patch[], side: Side, coordinates: readonly number[]): Patch {
  // A shape that ends on the face, or is thinner than a cell, still counts.
  const holds = ({ shape }: Patch): boolean =>
    !shape ||
    shape.distance(onFace(grid, side, coordinates)) < 0 ||
    shape.distance(coordinates.map((value) => value + 0.5)) < 0;
  return (
    patches.findLast((patch) => patch.side?.axis === side.axis && patch.side.sign === side.sign && holds(patch)) ??
    patches[0]
  );
}

/** Visits the open cells along a face: this rank's, or those in a box. */
export function forEachCellBeside(
  grid: Grid,
  { axis, sign }: Side,
  visit: (index: number, coordinates: readonly number[]) => void,
  box = grid.block,
): void {
  const first = grid.size.map((side, each) => (each === axis && sign > 0 ? side - 1 : 0));
  const layer = overlapOf(box, { first, size: grid.size.with(axis, 1) });
  for (let ordinal = 0, count = volumeOf(layer); ordinal < count; ordinal++) {
    const coordinates = cellIn(layer, ordinal);
    const index = grid.index(coordinates);
    if (grid.isOpen(index)) visit(index, coordinates);
  }
}

/** From a point in cells to the nearest shape, or to the nearest face that `counts` as a wall. Negative inside a solid. */
export function wallDistance(
  grid: Grid,
  patches: readonly Patch[],
  point: Point,
  counts = ({ wall }: Patch): boolean => Boolean(wall),
): number {
  const cell = point.map((value, axis) => Math.max(0, Math.min(grid.size[axis] - 1, Math.floor(value))));
  let nearest = Infinity;
  for (const patch of patches) if (isSolid(patch)) nearest = Math.min(nearest, patch.shape.distance(point));
  point.forEach((value, axis) => {
    for (const sign of grid.periodic[axis] ? [] : [-1, 1]) {
      if (counts(faceOwner(grid, patches, { axis, sign }, cell)))
        nearest = Math.min(nearest, sign < 0 ? value : grid.size[axis] - value);
    }
  });
  return nearest;
}

/** The unit vector along which a distance grows, or zeros where it does not. */
export function normalOf(distance: (point: Point) => number, point: Point): number[] {
  const slope = point.map(
    (value, axis) => distance(point.with(axis, value + 0.25)) - distance(point.with(axis, value - 0.25)),
  );
  const length = Math.hypot(...slope);
  return slope.map((part) => (length > 1e-9 ? part / length : 0));
}

/** For a model whose solids are staircases of cells. */
export const declineSlippingShapes = (context: Context): string | undefined =>
  patchesOf(context).some(({ wall, side }) => wall?.slip && !side) ? 'takes slip on faces only' : undefined;
