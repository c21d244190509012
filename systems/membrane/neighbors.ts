import type { Grid } from '../../src/plugin/index.js';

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
  const [binX, binY, binZ] = counts.map((count, axis) => {
    const bins = new Int32Array(rows);
    for (let row = 0; axis < dimensions && row < rows; row++) {
      const bin = Math.floor((positions[axis][row] * count) / size[axis]);
      bins[row] = periodic[axis] ? bin - count * Math.floor(bin / count) : Math.max(0, Math.min(count - 1, bin));
    }
    return bins;
  });
  const binAt = (x: number, y: number, z: number): number => x + counts[0] * (y + counts[1] * z);
  const heads = new Int32Array(counts[0] * counts[1] * counts[2]).fill(empty);
  const [tenants, next] = [heads.slice(), new Int32Array(rows)];
  for (let row = 0; row < rows; row++) {
    const bin = binAt(binX[row], binY[row], binZ[row]);
    next[row] = heads[bin];
    heads[bin] = row;
    tenants[bin] = tenants[bin] === empty || tenants[bin] === owners[row] ? owners[row] : mixed;
  }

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
  // Bins with nothing but one body round them need one look, not one for each row.
  const alone = new Uint8Array(heads.length);
  for (let row = 0; row < rows; starts[++row] = partners.length) {
    const home = binAt(binX[row], binY[row], binZ[row]);
    if (alone[home]) continue;
    alone[home] = 1;
    const found: number[] = [];
    for (const z of nearZ[binZ[row]])
      for (const y of nearY[binY[row]])
        for (const x of nearX[binX[row]]) {
          const bin = binAt(x, y, z);
          if (tenants[bin] === empty || tenants[bin] === owners[row]) continue;
          alone[home] = 0;
          for (let other = heads[bin]; other !== empty; other = next[other])
            if (owners[other] !== owners[row] && isNear(row, other)) found.push(other);
        }
    for (const other of found.sort((a, b) => a - b)) partners.push(other);
  }
  return { starts, partners };
}
