import { Described, Region } from '../../components/index.js';
import type { Patch } from '../../components/index.js';
import { forEachCellNear, warnOfMissedParts } from '../../src/plugin/index.js';
import type { Context, Shape, System } from '../../src/plugin/index.js';
import { faceOwner, patchesOf, solidsOf } from './patches.js';

/** A larger grid is searched only once it has its memory, so that one that is too large is refused at once. */
const mostCellsAtSetUp = 2 ** 24;

/** Warns of solids, and thin parts of them, that the grid misses. */
export function checkSolids(context: Context, stage: 'set-up' | 'layout'): void {
  if (stage !== (context.grid.cellCount > mostCellsAtSetUp ? 'layout' : 'set-up')) return;
  for (const { entity, wall, shape } of solidsOf(context))
    if (wall) warnOfMissedParts(context, context.world.get(entity!, Region)!, shape);
}

/** `painted` is 1 for the label of each shape that holds the centre of a cell, even one that a later shape took. */
function checkCoverage(context: Context, patches: readonly Patch[], painted: Uint8Array): void {
  const { grid, world } = context;
  const present = new Uint8Array(patches.length + 1);
  for (const label of grid.labels!) present[label] = 1;
  grid.ranks.merge(present);
  grid.ranks.merge(painted);
  let open = false;
  grid.forEachRun((row, _, width) => (open ||= grid.labels!.subarray(row, row + width).includes(0)));
  open = grid.ranks.any(open);
  for (const { entity, label, wall, side } of patches.slice(1)) {
    const described = world.get(entity!, Described)!;
    if (!open && world.get(entity!, Region))
      context.fail(described, 'the solids fill the whole domain. Check their size and units, or invert the shape.');
    if (present[label]) continue;
    // `checkSolids` warns of this one, and gives its extent.
    if (wall && !side && !painted[label]) continue;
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
  const solids = solidsOf(context);
  const solidAt = (cell: readonly number[]): number => {
    const center = cell.map((value) => value + 0.5);
    const isNear = ({ bounds }: Shape): boolean =>
      !bounds || cell.every((value, axis) => value + 1 > bounds.min[axis] && value < bounds.max[axis]);
    return solids.findLast(({ shape }) => isNear(shape) && shape.distance(center) < 0)?.label ?? 0;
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
      const [labels, painted] = [new Uint16Array(grid.length), new Uint8Array(patches.length + 1)];
      for (const { shape, label } of solids) {
        forEachCellNear(grid, shape, 0, (index, center) => {
          if (shape.distance(center) < 0) painted[(labels[index] = label)] = 1;
        });
      }
      grid.forEachInHalo((index, coordinates) => (labels[index] = labelAt(labels, coordinates)));
      grid.label(labels, (coordinates) => labelAt(labels, coordinates));
      checkCoverage(context, patches, painted);
      checkSolids(context, 'layout');
    },
  };
}
