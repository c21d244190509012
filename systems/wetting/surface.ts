import type { Patch } from '../../components/index.js';
import type { Context, Grid } from '../../src/plugin/index.js';
import { hasSolids, normalOf, patchesOf } from '../boundary/patches.js';
import { offsetsWithin } from '../host/grids.js';
import { inner, unit } from '../host/vectors.js';

/** A solid or ghost cell that touches the fluid. */
export interface SurfaceCell {
  readonly index: number;
  readonly center: readonly number[];
  readonly patch: Patch;
  /** Into the fluid. */
  readonly normal: readonly number[];
  /** Open cells whose weighted mean lies along the normal, `depth` cells away. */
  readonly sources: readonly { readonly index: number; readonly weight: number }[];
  readonly depth: number;
}

/** The index of an open cell, or −1. */
function openAt(grid: Grid, coordinates: readonly number[], offset: readonly number[]): number {
  if (grid.split) {
    const cell = grid.wrap(coordinates.map((value, axis) => value + offset[axis]));
    return grid.contains(cell) && grid.isOpen(grid.index(cell)) ? grid.index(cell) : -1;
  }
  let index = grid.index(coordinates);
  for (let axis = 0; axis < offset.length; axis++) {
    const side = grid.size[axis];
    const moved = coordinates[axis] + offset[axis];
    const wrapped = grid.periodic[axis] ? moved - side * Math.floor(moved / side) : moved;
    if (wrapped < 0 || wrapped >= side) return -1;
    index += (wrapped - coordinates[axis]) * grid.strides[axis];
  }
  return grid.isOpen(index) ? index : -1;
}

/** Voxels have no true surface, so the normal points to where the open cells within a few cells lie. */
function smoothedNormal(grid: Grid, coordinates: readonly number[], offsets: readonly number[][]): number[] {
  const total = coordinates.map(() => 0);
  for (const offset of offsets) {
    // A face is not part of the solid: beyond it, the cells beside it continue.
    const inside = offset.map((step, axis) =>
      grid.periodic[axis]
        ? step
        : Math.max(0, Math.min(grid.size[axis] - 1, coordinates[axis] + step)) - coordinates[axis],
    );
    if (openAt(grid, coordinates, inside) !== -1)
      offset.forEach((step, axis) => (total[axis] += step * Math.exp(-inner(offset, offset) / 4)));
  }
  return unit(total);
}

/** Each has at most `mostSources` sources. */
export function forEachSurfaceCell(context: Context, mostSources: number, visit: (cell: SurfaceCell) => void): void {
  const { grid } = context;
  const patches = patchesOf(context);
  const labels = grid.labels!;
  const near = offsetsWithin(1, grid.dimensions);
  const steps = near.map((offset) => grid.distance(offset));
  const wide = offsetsWithin(3, grid.dimensions).filter((offset) => inner(offset, offset) <= 10);

  const describe = (index: number, coordinates: readonly number[]): void => {
    const patch = patches[labels[index] - 1];
    const center = coordinates.map((value) => value + 0.5);
    const inward = coordinates.map((value, axis) => Number(value < 0) - Number(value >= grid.size[axis]));
    const onFace = Boolean(patch.side) || !patch.shape;
    if (onFace)
      return visit({
        index,
        center,
        patch,
        normal: unit(inward),
        sources: [{ index: index + grid.distance(inward), weight: 1 }],
        depth: Math.hypot(...inward),
      });

    const open = near
      .map((offset) => ({ offset, index: openAt(grid, coordinates, offset) }))
      .filter((source) => source.index !== -1);
    if (!open.length) return;
    const normal = patch.shape!.voxels
      ? smoothedNormal(grid, coordinates, wide)
      : normalOf(patch.shape!.distance, center);
    // Linear weights at the point where the normal leaves the cube of neighbours.
    const exit = normal.map((part, axis) => inward[axis] || part / (Math.max(...normal.map(Math.abs)) || 1));
    const closeness = (offset: readonly number[]): number =>
      offset.reduce((product, step, axis) => product * Math.max(0, 1 - Math.abs(step - exit[axis])), 1) +
      1e-6 * Math.exp(4 * inner(unit(offset), normal));
    const chosen = open
      .map((source) => ({ ...source, weight: closeness(source.offset) }))
      .sort((a, b) => b.weight - a.weight)
      .slice(0, mostSources);
    const strong = chosen.filter(({ weight }) => weight > 1e-3 * chosen[0].weight);
    const total = strong.reduce((sum, { weight }) => sum + weight, 0);
    const sources = strong.map((source) => ({ ...source, weight: source.weight / total }));
    visit({
      index,
      center,
      patch,
      normal,
      sources,
      depth: sources.reduce((sum, { offset, weight }) => sum + weight * inner(offset, normal), 0),
    });
  };

  if (hasSolids(context)) {
    grid.forEachCell(
      (index, coordinates) =>
        labels[index] && steps.some((step) => !labels[index + step]) && describe(index, coordinates),
    );
  }
  // Ghost cells across periodic faces are the halo's to fill.
  grid.forEachGhost((index, coordinates) => {
    if (coordinates.every((value, axis) => !grid.periodic[axis] || (value >= 0 && value < grid.size[axis])))
      describe(index, coordinates);
  }, 1);
}
