import { lineBytes, roundUp } from '../backends/arena.js';
import type { Arena, Block } from '../backends/arena.js';
import { spanSize } from '../backends/backend.js';
import type { Spans } from '../backends/backend.js';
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

/** The runs of open cells, or of all cells. */
export function findSpans(grid: Grid, everywhere: boolean, arena: Arena, part?: Part): Region {
  const records: number[] = [];
  const chunks = [0];
  const labels = everywhere ? undefined : grid.labels;
  const interior = part ? interiorOf(grid, part.depth) : grid.block;
  const [from, to] = (part?.interior ?? [0, 1]).map((share) => share * volumeOf(interior));
  const inset = interior.first[0] - grid.block.first[0];
  let [cellCount, chunkStart] = [0, 0];
  grid.forEachRun((row, coordinates, width) => {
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
  });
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
