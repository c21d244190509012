import type { Grid } from '../../src/plugin/index.js';

/** Fewer points than this are not worth a thread. */
const leastPoints = 2000;

/** Layers of cells across the last axis, each with the points that may touch it, in ascending order. */
export interface Slabs {
  /** The first layer of each slab, then the number of layers. */
  readonly bounds: readonly number[];
  readonly members: readonly Int32Array[];
}

/** Cuts the grid into slabs with about as many points each. A point touches cells whose centres lie within `reach`. */
export function cutSlabs(grid: Grid, heights: ArrayLike<number>, reach: number): Slabs {
  const [side, periodic] = [grid.size.at(-1)!, grid.periodic.at(-1)!];
  const count = heights.length;
  const fold = (layer: number): number =>
    (periodic ? layer - side * Math.floor(layer / side) : Math.max(0, Math.min(side - 1, layer))) | 0;
  // A power of two shares out evenly among the usual numbers of threads.
  const wanted = 2 ** Math.floor(Math.log2(Math.max(1, Math.min(count / leastPoints, side / (6 * reach)))));
  const tally = new Int32Array(side);
  for (let point = 0; point < count; point++) tally[fold(Math.floor(heights[point]))]++;
  const bounds = [0];
  const slabOf = new Int32Array(side);
  for (let layer = 0, seen = 0; layer < side; seen += tally[layer++]) {
    if (layer && bounds.length < wanted && seen + tally[layer] / 2 > (count * bounds.length) / wanted)
      bounds.push(layer);
    slabOf[layer] = bounds.length - 1;
  }
  const members = bounds.map(() => new Int32Array(count));
  const filled = new Int32Array(bounds.length);
  for (let point = 0; point < count; point++) {
    const height = periodic ? heights[point] : Math.max(0, Math.min(side, heights[point]));
    const first = Math.floor(height - 0.5 - reach);
    for (let step = 0; step <= Math.ceil(2 * reach) + 1; step++) {
      if (first + step > height - 0.5 + reach) break;
      const slab = slabOf[fold(first + step)];
      if (!filled[slab] || members[slab][filled[slab] - 1] !== point) members[slab][filled[slab]++] = point;
    }
  }
  return { bounds: [...bounds, side], members: members.map((points, slab) => points.subarray(0, filled[slab])) };
}
