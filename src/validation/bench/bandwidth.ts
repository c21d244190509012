import { Engine, planEngine } from '../../engine/engine.js';
import { Schedule } from '../../engine/schedule.js';
import { add, World } from '../../node.js';
import type { System } from '../../node.js';
import { nodePlatform } from '../../node/platform.js';
import { inTurn } from '../case.js';
import { secondsPerStep } from './benchmark.js';

const rowLength = 2 ** 14;

async function sweepInPlace(bytes: number, arrays: number, threads?: number): Promise<number> {
  const world = new World([rowLength, Math.ceil(bytes / 4 / arrays / rowLength)], [false, false], 'f32');
  const field = world.field({ name: 'numbers', shape: arrays });
  const increment: System = {
    name: 'increment',
    kind: 'cell',
    phase: 'collide',
    reads: [field],
    writes: [field],
    kernel: (cell) =>
      cell.write(
        field,
        cell.read(field).map((value) => add(value, 1)),
      ),
  };
  const engine = await Engine.create(
    await planEngine(world, new Schedule(world, [increment]), nodePlatform),
    nodePlatform,
    threads,
  );
  try {
    return (8 * arrays * world.grid.cellCount) / (await secondsPerStep((steps) => engine.advance(steps)));
  } finally {
    await engine.dispose();
  }
}

/** Bytes read and written a second by adding 1 to every number: the best of one, four and 19 arrays at a time. */
export async function inPlaceBandwidth(bytes: number, threads?: number): Promise<number> {
  return Math.max(...(await inTurn([1, 4, 19], (arrays) => sweepInPlace(bytes, arrays, threads))));
}
