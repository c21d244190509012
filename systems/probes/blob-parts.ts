import { haloFiller, ordinalIn, wholeBox } from '../../src/plugin/index.js';
import type { Grid } from '../../src/plugin/index.js';
import { faintest, findBlobs, tailDepth } from './blobs.js';
import type { Blob } from './blobs.js';

/** Two parts that touch, and the axis along which the second lies beyond the periodic face, or −1. */
type Seam = readonly [from: number, to: number, axis: number];

/** A cell's mark is one number: its blob above, and below that how often it lies across each periodic face. */
const lapBase = 2 ** 10;
const blobUnit = lapBase ** 3;
const noLaps = (lapBase / 2) * (1 + lapBase + lapBase ** 2);
const lapsOf = (mark: number, axis: number): number => (Math.floor(mark / lapBase ** axis) % lapBase) - lapBase / 2;

/** What a step from a cell adds to the mark. */
const lapFor = ({ size }: Grid, coordinate: number, axis: number, step: number): number =>
  coordinate + step < 0 || coordinate + step >= size[axis] ? step * lapBase ** axis : 0;

/** Each part's mark. Blobs are numbered by their first cells, as on one rank. */
function join(firsts: readonly number[], seams: readonly Seam[]): { marks: number[]; count: number } {
  const links = firsts.map((): [part: number, change: number][] => []);
  for (const [from, to, axis] of seams) {
    const change = axis < 0 ? 0 : lapBase ** axis;
    links[from].push([to, change]);
    links[to].push([from, -change]);
  }
  const marks = firsts.map(() => 0);
  let count = 0;
  for (const root of [...firsts.keys()].sort((a, b) => firsts[a] - firsts[b])) {
    if (marks[root]) continue;
    marks[root] = ++count * blobUnit + noLaps;
    const reached = [root];
    for (const part of reached) {
      for (const [other, change] of links[part]) {
        if (marks[other]) continue;
        marks[other] = marks[part] + change;
        reached.push(other);
      }
    }
  }
  return { marks, count };
}

/** Marks the cells above one half, and gives the number of blobs. */
function markCores(grid: Grid, fraction: ArrayLike<number>, marks: Float64Array, fill: () => void): number {
  const { block, ranks, dimensions, size, strides } = grid;
  const parts = findBlobs({ size: block.size, periodic: size.map(() => false), dimensions }, fraction, 0);
  const cellOf = ({ coordinates }: Blob, member: number): number[] =>
    block.first.map((first, axis) => first + coordinates[member * dimensions + axis]);
  const firsts = ranks.gather(parts.map((part) => ordinalIn(wholeBox(size), cellOf(part, 0))));
  const before = firsts.slice(0, ranks.rank).flat().length;
  parts.forEach((part, number) =>
    part.cells.forEach((_, member) => (marks[grid.index(cellOf(part, member))] = before + number + 1)),
  );
  fill();
  const seams = new Map<string, Seam>();
  size.forEach((side, axis) => {
    const last = block.first[axis] + block.size[axis] - 1;
    grid.forEachCell(
      (index) => {
        const seam = [marks[index] - 1, marks[index + strides[axis]] - 1, last === side - 1 ? axis : -1] as const;
        if (seam[0] >= 0 && seam[1] >= 0) seams.set(seam.join(), seam);
      },
      { first: block.first.with(axis, last), size: block.size.with(axis, 1) },
    );
  });
  const joined = join(firsts.flat(), ranks.gather([...seams.values()]).flat());
  grid.forEachCell((index) => marks[index] && (marks[index] = joined.marks[marks[index] - 1]));
  return joined.count;
}

/** Layer by layer, each faint cell joins the first of the blobs beside it. */
function markTails(grid: Grid, fraction: ArrayLike<number>, marks: Float64Array, fill: () => void): void {
  let [waiting, cell] = [[] as number[], 0];
  grid.forEachCell((index) => fraction[cell++] > faintest && !marks[index] && waiting.push(index));
  for (let layer = 0; layer < tailDepth; layer++) {
    fill();
    const claims = waiting.map((index) => {
      let claim = Infinity;
      for (let axis = 0; axis < grid.dimensions; axis++) {
        for (let step = -1; step <= 1; step += 2) {
          const mark = marks[index + step * grid.strides[axis]];
          if (mark) claim = Math.min(claim, mark - lapFor(grid, grid.coordinatesOf(index)[axis], axis, step));
        }
      }
      return claim;
    });
    waiting = waiting.filter((index, at) => claims[at] === Infinity || !(marks[index] = claims[at]));
  }
}

/**
 * `findBlobs`, given the fraction in this rank's block. Every rank gets every blob, in the same order, with those of
 * its cells that lie in the block.
 */
export function findBlobParts(grid: Grid, fraction: ArrayLike<number>): Blob[] {
  if (!grid.split) return findBlobs(grid, fraction);
  const marks = new Float64Array(grid.length);
  const filler = haloFiller(grid);
  const fill = (): void => filler(marks);
  const count = markCores(grid, fraction, marks, fill);
  markTails(grid, fraction, marks, fill);
  const blobs = Array.from({ length: count }, (): Blob => ({ cells: [], coordinates: [] }));
  let cell = 0;
  grid.forEachCell((index, coordinates) => {
    const blob = blobs[Math.floor(marks[index] / blobUnit) - 1];
    blob?.cells.push(cell);
    blob?.coordinates.push(...coordinates.map((value, axis) => value + grid.size[axis] * lapsOf(marks[index], axis)));
    cell++;
  });
  return blobs;
}

/** For each blob, sums over its cells on all ranks. */
export function totalsOf(
  grid: Grid,
  blobs: readonly Blob[],
  sums: (blob: Blob, number: number) => number[],
): number[][] {
  const own = blobs.map(sums);
  const totals = grid.ranks.total(own.flat());
  return own.map(({ length }, number) => [...totals.subarray(number * length, (number + 1) * length)]);
}
