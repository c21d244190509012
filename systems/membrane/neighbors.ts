import type { Grid } from '../../src/plugin/index.js';
import { binsOf } from '../ibm/index.js';

export interface Neighbors {
  /** Where each row's partners start, then their total. */
  readonly starts: Int32Array;
  readonly partners: readonly number[];
}

const [empty, mixed] = [-1, -2];

/** The bins that touch each bin along one axis, itself included. */
function adjacency(count: number, periodic: boolean): number[][] {
  return Array.from({ length: count }, (_, bin) => {
    const near = [bin - 1, bin, bin + 1].map((other) => (periodic ? (other + count) % count : other));
    return [...new Set(near)].filter((other) => other >= 0 && other < count);
  });
}

const join = (a: number, b: number): number => (a === empty || a === b ? b : b === empty ? a : mixed);

/** Joins each bin's tenant with those before and after it along an axis, on which bins lie `stride` apart. */
function widen(tenants: Int32Array, stride: number, near: readonly number[][]): Int32Array {
  const joined = new Int32Array(tenants.length).fill(empty);
  for (let bin = 0; bin < tenants.length; bin++) {
    if (tenants[bin] === empty) continue;
    const place = Math.floor(bin / stride) % near.length;
    for (let each = 0; each < near[place].length; each++) {
      const other = bin + (near[place][each] - place) * stride;
      joined[other] = join(joined[other], tenants[bin]);
    }
  }
  return joined;
}

/** Chains the rows of each bin, and finds its tenant: the one owner that it holds, `empty` or `mixed`. */
function fillBins(
  [xs, ys, zs]: readonly Int32Array[],
  [width, height, depth]: readonly number[],
  owners: ArrayLike<number>,
): Record<'homes' | 'heads' | 'next' | 'tenants', Int32Array> {
  const heads = new Int32Array(width * height * depth).fill(empty);
  const [tenants, next, homes] = [heads.slice(), new Int32Array(xs.length), new Int32Array(xs.length)];
  const bins = { homes, heads, next, tenants };
  for (let row = 0; row < xs.length; row++) {
    const bin = (homes[row] = xs[row] + width * (ys[row] + height * zs[row]));
    next[row] = heads[bin];
    heads[bin] = row;
    tenants[bin] = join(tenants[bin], owners[row]);
  }
  return bins;
}

/**
 * For each row, the rows of other owners within `reach`, found through a cell list. They come in ascending order,
 * so that a sum over them does not depend on when they were found.
 */
export function findNeighbors(
  grid: Grid,
  positions: readonly ArrayLike<number>[],
  owners: ArrayLike<number>,
  reach: number,
): Neighbors {
  const { size, periodic, dimensions } = grid;
  const rows = owners.length;
  // Few rows get large bins, so that the cost follows the rows and not the grid.
  const width = Math.max(reach, (grid.cellCount / (8 * rows + 1)) ** (1 / dimensions));
  const counts = [0, 1, 2].map((axis) => Math.max(1, Math.floor((size[axis] ?? 0) / width)));
  const [nearX, nearY, nearZ] = counts.map((count, axis) => adjacency(count, periodic[axis]));
  const bins = counts.map((count, axis) =>
    axis < dimensions ? binsOf(grid, axis, positions[axis], count) : new Int32Array(rows),
  );
  const { homes, heads, next, tenants } = fillBins(bins, counts, owners);
  const around = widen(widen(widen(tenants, 1, nearX), counts[0], nearY), counts[0] * counts[1], nearZ);

  const isNear = (row: number, other: number): boolean => {
    let square = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const gap = positions[axis][row] - positions[axis][other];
      square += (periodic[axis] ? gap - size[axis] * Math.round(gap / size[axis]) : gap) ** 2;
    }
    return square < reach * reach;
  };
  const starts = new Int32Array(rows + 1);
  const partners: number[] = [];
  for (let row = 0; row < rows; starts[++row] = partners.length) {
    if (around[homes[row]] !== mixed) continue;
    const found: number[] = [];
    for (const z of nearZ[bins[2][row]])
      for (const y of nearY[bins[1][row]])
        for (const x of nearX[bins[0][row]]) {
          const bin = x + counts[0] * (y + counts[1] * z);
          if (tenants[bin] === empty || tenants[bin] === owners[row]) continue;
          for (let other = heads[bin]; other !== empty; other = next[other])
            if (owners[other] !== owners[row] && isNear(row, other)) found.push(other);
        }
    for (const other of found.sort((a, b) => a - b)) partners.push(other);
  }
  return { starts, partners };
}
