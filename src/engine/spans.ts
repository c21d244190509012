import { lineBytes, roundUp } from '../backends/arena.js';
import type { Arena, Block } from '../backends/arena.js';
import { spanSize } from '../backends/backend.js';
import type { Spans } from '../backends/backend.js';
import { flatten, isComputed } from '../kernel/program.js';
import type { Program } from '../kernel/program.js';
import { grown, holds, ordinalIn, volumeOf } from './box.js';
import type { Box } from './box.js';
import type { Grid } from './domain.js';

/** Small enough to share out evenly, large enough that calling the kernel costs little. */
const chunkCells = 2048;

export interface Region extends Spans {
  readonly cellCount: number;
}

function copyIn(arena: Arena, values: readonly number[]): Block {
  const block = arena.allocate(4 * values.length);
  arena.integers(block).set(values);
  return block;
}

/** Some of a block's cells: those within `depth` of other ranks', or else a stretch of the others, in shares of all. */
export interface Part {
  readonly depth: number;
  readonly interior?: readonly [from: number, to: number];
}

/** The widest vector, in cells. A rim narrower than that would cost as much. */
const vectorCells = lineBytes / 4;

function interiorOf({ block, size, periodic }: Grid, depth: number): Box {
  return grown(block, (axis, sign) => {
    const [first, side] = [block.first[axis], block.size[axis]];
    const onFace = sign < 0 ? !first : first + side === size[axis];
    if (side === size[axis] || (onFace && !periodic[axis])) return 0;
    if (axis) return -depth;
    return sign < 0 ? -roundUp(depth, vectorCells) : vectorCells * Math.floor((side - depth) / vectorCells) - side;
  });
}

/** What a core's own cache can be counted on to hold. */
const cacheBytes = 2 ** 20;

/**
 * The rows of y that a sweep takes through all planes before it goes on to the next rows. A stencil then still finds the
 * two planes before in the cache. The shorter runs of memory cost a little, so whole planes suit the other sweeps.
 */
export function bandOf({ strides, block }: Grid, { body, precision, reductions }: Program): number {
  const planes = new Map<string, Set<number>>();
  for (const statement of flatten(body)) {
    if (!('place' in statement) || isComputed(statement.place.at)) continue;
    const { binding, component, at } = statement.place;
    const key = `${binding}|${component}`;
    planes.set(key, (planes.get(key) ?? new Set<number>()).add(at[2] ?? 0));
  }
  const rows = [...planes.values()].reduce((total, { size }) => total + size, 0);
  // The order of a sum's terms stays that of the cells.
  if (rows < 1.25 * planes.size || reductions.includes('sum')) return Infinity;
  const rowBytes = strides[1] * (precision === 'f32' ? 4 : 8);
  const band = 2 ** Math.max(3, Math.floor(Math.log2(cacheBytes / (rows * rowBytes))));
  return band < block.size[1] ? band : Infinity;
}

function bandsOf(block: Box, band: number): Box[] {
  const [{ first, size }, count] = [block, Math.ceil(block.size[1] / band)];
  if (!(count > 1)) return [block];
  const edge = (number: number): number => Math.round((number * size[1]) / count);
  return Array.from({ length: count }, (_, number) => ({
    first: first.with(1, first[1] + edge(number)),
    size: size.with(1, edge(number + 1) - edge(number)),
  }));
}

/** The runs of open cells, or of all cells. */
export function findSpans(grid: Grid, everywhere: boolean, arena: Arena, part?: Part, band = Infinity): Region {
  const records: number[] = [];
  const chunks = [0];
  const labels = everywhere ? undefined : grid.labels;
  const interior = part ? interiorOf(grid, part.depth) : grid.block;
  const [from, to] = (part?.interior ?? [0, 1]).map((share) => share * volumeOf(interior));
  const inset = interior.first[0] - grid.block.first[0];
  let [cellCount, chunkStart] = [0, 0];
  const visit = (row: number, coordinates: number[], width: number): void => {
    const [left, y, z = 0] = coordinates;
    const take = (x: number, end: number): void => {
      for (; x < end; x++) {
        const first = x;
        while (x < end && !labels?.[row + x]) x++;
        if (x > first) records.push(row + first, row + x, left + first, y, z);
        cellCount += x - first;
      }
    };
    coordinates[0] += inset;
    const inner = holds(interior, coordinates);
    if (!part || part.interior) {
      const ordinal = ordinalIn(interior, coordinates);
      if (inner && ordinal >= from && ordinal < to) take(inset, inset + interior.size[0]);
    } else if (inner) {
      take(0, inset);
      take(inset + interior.size[0], width);
    } else take(0, width);
    if (cellCount - chunkStart < chunkCells) return;
    chunks.push(records.length / spanSize);
    chunkStart = cellCount;
  };
  for (const box of bandsOf(grid.block, band)) grid.forEachRun(visit, box);
  const count = records.length / spanSize;
  if (cellCount > chunkStart) chunks.push(count);
  return {
    block: copyIn(arena, records),
    count,
    chunks: copyIn(arena, chunks),
    chunkCount: chunks.length - 1,
    strides: grid.strides,
    cellCount,
  };
}
