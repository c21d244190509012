import { range } from '../../src/plugin/index.js';
import type { Grid } from '../../src/plugin/index.js';

/** Fewer points than this are not worth a thread. */
const leastPoints = 2000;

/** Layers of cells across the last axis, each with the points that may touch it, in ascending order. */
export interface Slabs {
  /** The first layer of each slab, then the number of layers. */
  readonly bounds: readonly number[];
  readonly members: readonly Int32Array[];
}

/** The bin that holds each coordinate, of `count` equal ones along an axis. */
export function binsOf(grid: Grid, axis: number, coordinates: ArrayLike<number>, count = grid.size[axis]): Int32Array {
  const [density, periodic] = [count / grid.size[axis], grid.periodic[axis]];
  const bins = new Int32Array(coordinates.length);
  for (let row = 0; row < bins.length; row++) bins[row] = fold(Math.floor(coordinates[row] * density), count, periodic);
  return bins;
}

function fold(bin: number, count: number, periodic: boolean): number {
  if (bin >= 0 && bin < count) return bin;
  return (periodic ? bin - count * Math.floor(bin / count) : Math.max(0, Math.min(count - 1, bin))) | 0;
}

function histogram(layers: Int32Array, side: number): Int32Array {
  const tally = new Int32Array(side);
  for (let point = 0; point < layers.length; point++) tally[layers[point]]++;
  return tally;
}

function deal(layers: Int32Array, touched: readonly number[][], members: readonly Int32Array[]): void {
  const filled = new Int32Array(members.length);
  for (let point = 0; point < layers.length; point++) {
    const slabs = touched[layers[point]];
    for (let each = 0; each < slabs.length; each++) members[slabs[each]][filled[slabs[each]]++] = point;
  }
}

/** Cuts the grid into slabs with about as many points each. A point touches `reach` layers on each side of its own. */
function cutSlabs(grid: Grid, heights: ArrayLike<number>, reach: number): Slabs {
  const [side, periodic] = [grid.size.at(-1)!, grid.periodic.at(-1)!];
  const count = heights.length;
  // A power of two shares out evenly among the usual numbers of threads.
  const wanted = 2 ** Math.floor(Math.log2(Math.max(1, Math.min(count / leastPoints, side / (6 * reach + 3)))));
  const layers = binsOf(grid, grid.dimensions - 1, heights);
  const tally = histogram(layers, side);
  const bounds = [0];
  const slabOf = new Int32Array(side);
  for (let layer = 0, seen = 0; layer < side; seen += tally[layer++]) {
    if (layer && bounds.length < wanted && seen + tally[layer] / 2 > (count * bounds.length) / wanted)
      bounds.push(layer);
    slabOf[layer] = bounds.length - 1;
  }
  const touched = range(side).map((layer) => [
    ...new Set(range(2 * reach + 1).map((step) => slabOf[fold(layer + step - reach, side, periodic)])),
  ]);
  const sizes = bounds.map(() => 0);
  touched.forEach((slabs, layer) => slabs.forEach((slab) => (sizes[slab] += tally[layer])));
  const members = sizes.map((size) => new Int32Array(size));
  deal(layers, touched, members);
  return { bounds: [...bounds, side], members };
}

/** The slabs of this rank's block, with the points that may touch it. */
export function slabsInBlock(grid: Grid, positions: readonly ArrayLike<number>[], reach: number): Slabs {
  const heights = positions.at(-1)!;
  if (!grid.split) return cutSlabs(grid, heights, reach);
  const { first, size } = grid.block;
  const isNear = (point: number): boolean =>
    grid.size.every((side, axis) => {
      const place = grid.periodic[axis] ? positions[axis][point] : Math.max(0, Math.min(side, positions[axis][point]));
      const gap = place - first[axis] - size[axis] / 2;
      return Math.abs(gap - (grid.periodic[axis] ? side * Math.round(gap / side) : 0)) <= size[axis] / 2 + reach;
    });
  const near = Int32Array.from(range(heights.length).filter(isNear));
  const slabs = cutSlabs(
    grid,
    Float64Array.from(near, (point) => heights[point]),
    reach,
  );
  const [lowest, end] = [first.at(-1)!, first.at(-1)! + size.at(-1)!];
  const kept = [...slabs.members.keys()].filter((slab) => slabs.bounds[slab] < end && slabs.bounds[slab + 1] > lowest);
  return {
    bounds: [...kept.map((slab) => Math.max(lowest, slabs.bounds[slab])), end],
    members: kept.map((slab) => slabs.members[slab].map((member) => near[member])),
  };
}
