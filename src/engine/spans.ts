import type { Arena, Block } from '../backends/arena.js';
import { spanSize } from '../backends/backend.js';
import type { Spans } from '../backends/backend.js';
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

/** The runs of open cells, or of all cells. */
export function findSpans(grid: Grid, everywhere: boolean, arena: Arena): Region {
  const records: number[] = [];
  const chunks = [0];
  const [width] = grid.size;
  const labels = everywhere ? undefined : grid.labels;
  let [cellCount, chunkStart] = [0, 0];
  grid.forEachRow((row, [, y = 0, z = 0]) => {
    for (let x = 0; x < width; x++) {
      const first = x;
      while (x < width && !labels?.[row + x]) x++;
      if (x > first) records.push(row + first, row + x, first, y, z);
      cellCount += x - first;
    }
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
