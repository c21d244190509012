import type { Grid } from '../../src/plugin/index.js';
import { stridesOf } from '../host/grids.js';

/** A connected body of one fluid. */
export interface Blob {
  /** Positions in the array of fractions. */
  readonly cells: number[];
  /** Each cell's coordinates, side by side. They continue across periodic faces instead of wrapping. */
  readonly coordinates: number[];
}

/** The tail of a diffuse interface belongs to the nearest blob, to this depth in cells and down to this fraction. */
export const tailDepth = 12;
export const faintest = 1e-7;

/** The bodies in which the fraction, given for every cell with x fastest, is above one half. */
export function findBlobs(
  { size, periodic, dimensions }: Pick<Grid, 'size' | 'periodic' | 'dimensions'>,
  fraction: ArrayLike<number>,
  depth = tailDepth,
): Blob[] {
  const claimed = new Uint8Array(fraction.length);
  const strides = stridesOf(size);

  /** Claims the neighbours above `least` of the blob's cells from `first` up to `last`. */
  const grow = ({ cells, coordinates }: Blob, first: number, last: number, least: number): void => {
    for (let member = first; member < Math.min(last, cells.length); member++) {
      for (let axis = 0; axis < dimensions; axis++) {
        const here = Math.floor(cells[member] / strides[axis]) % size[axis];
        for (let step = -1; step <= 1; step += 2) {
          const there = periodic[axis] ? (here + step + size[axis]) % size[axis] : here + step;
          const neighbor = cells[member] + (there - here) * strides[axis];
          if (there < 0 || there >= size[axis] || claimed[neighbor] || !(fraction[neighbor] > least)) continue;
          claimed[neighbor] = 1;
          cells.push(neighbor);
          for (let each = 0; each < dimensions; each++)
            coordinates.push(coordinates[member * dimensions + each] + (each === axis ? step : 0));
        }
      }
    }
  };

  const blobs: Blob[] = [];
  for (let cell = 0; cell < fraction.length; cell++) {
    if (claimed[cell] || !(fraction[cell] > 0.5)) continue;
    claimed[cell] = 1;
    blobs.push({ cells: [cell], coordinates: size.map((side, axis) => Math.floor(cell / strides[axis]) % side) });
    grow(blobs.at(-1)!, 0, Infinity, 0.5);
  }
  const done = blobs.map(() => 0);
  for (let layer = 0; layer < depth; layer++) {
    blobs.forEach((blob, index) => grow(blob, done[index], (done[index] = blob.cells.length), faintest));
  }
  return blobs;
}
