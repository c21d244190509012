import { Described, Patches, Region } from '../../components/index.js';
import type { Patch, Side } from '../../components/index.js';
import { cellIn, forEachCellNear, overlapOf, volumeOf, warnOfMissedParts } from '../../src/plugin/index.js';
import type { Context, Grid, Point, Shape, System } from '../../src/plugin/index.js';

export const patchesOf = ({ world }: Context): readonly Patch[] => world.get(world.lattice, Patches)!;

/** A larger grid is searched only once it has its memory, so that one that is too large is refused at once. */
const mostCellsAtSetUp = 2 ** 24;

/** Warns of solids, and thin parts of them, that the grid misses. */
export function checkSolids(context: Context, stage: 'set-up' | 'layout'): void {
  if (stage !== (context.grid.cellCount > mostCellsAtSetUp ? 'layout' : 'set-up')) return;
  for (const { entity, wall, side, shape } of patchesOf(context))
    if (wall && shape && !side) warnOfMissedParts(context, context.world.get(entity!, Region)!, shape);
}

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

function checkCoverage(context: Context, patches: readonly Patch[]): void {
  const { grid, world } = context;
  const present = new Uint8Array(patches.length + 1);
  for (const label of grid.labels!) present[label] = 1;
  grid.ranks.merge(present);
  let open = false;
  grid.forEachRun((row, _, width) => (open ||= grid.labels!.subarray(row, row + width).includes(0)));
  open = grid.ranks.any(open);
  for (const { entity, label, wall } of patches.slice(1)) {
    const described = world.get(entity!, Described)!;
    if (!open && world.get(entity!, Region))
      context.fail(described, 'the solids fill the whole domain. Check their size and units, or invert the shape.');
    if (present[label]) continue;
    const message =
      'it has no cell: it lies outside the domain or between cells, or other entities cover it. Check its position and units.';
    if (wall) context.warn(described, message);
    else context.fail(described, message);
  }
}

/** Gives each solid cell and each ghost cell the label of its patch. */
export function labelCells(context: Context): System {
  const { grid } = context;
  const patches = patchesOf(context);
  const solids = patches.filter(({ side, shape }) => shape && !side);
  const solidAt = (cell: readonly number[]): number => {
    const center = cell.map((value) => value + 0.5);
    const isNear = ({ bounds }: Shape): boolean =>
      !bounds || cell.every((value, axis) => value + 1 > bounds.min[axis] && value < bounds.max[axis]);
    return solids.findLast(({ shape }) => isNear(shape!) && shape!.distance(center) < 0)?.label ?? 0;
  };
  const labelAt = (labels: Uint16Array, coordinates: readonly number[]): number => {
    const wrapped = grid.wrap(coordinates);
    const nearest = wrapped.map((value, axis) => Math.max(0, Math.min(grid.size[axis] - 1, value)));
    const owners = wrapped.flatMap((value, axis) =>
      value === nearest[axis]
        ? []
        : faceOwner(grid, patches, { axis, sign: Math.sign(value - nearest[axis]) }, nearest),
    );
    // Where faces meet, the corner belongs to the wall.
    const owner = owners.find(({ wall }) => wall && !wall.slip) ?? owners.find(({ wall }) => wall) ?? owners[0];
    return (grid.owns(nearest) ? labels[grid.index(nearest)] : solidAt(nearest)) || (owner?.label ?? 0);
  };
  return {
    name: 'label-cells',
    kind: 'host',
    phase: 'layout',
    run() {
      const labels = new Uint16Array(grid.length);
      for (const { shape, label } of solids) {
        forEachCellNear(grid, shape!, 0, (index, center) => {
          if (shape!.distance(center) < 0) labels[index] = label;
        });
      }
      grid.forEachInHalo((index, coordinates) => (labels[index] = labelAt(labels, coordinates)));
      grid.label(labels, (coordinates) => labelAt(labels, coordinates));
      checkCoverage(context, patches);
      checkSolids(context, 'layout');
    },
  };
}

/** From a point in cells to the nearest wall, on a face or a shape. Negative inside a solid. */
export function wallDistance(grid: Grid, patches: readonly Patch[], point: Point): number {
  const cell = point.map((value, axis) => Math.max(0, Math.min(grid.size[axis] - 1, Math.floor(value))));
  let nearest = Infinity;
  for (const { side, shape } of patches) if (shape && !side) nearest = Math.min(nearest, shape.distance(point));
  point.forEach((value, axis) => {
    for (const sign of grid.periodic[axis] ? [] : [-1, 1]) {
      if (faceOwner(grid, patches, { axis, sign }, cell).wall)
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
