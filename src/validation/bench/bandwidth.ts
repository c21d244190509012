import { Engine, planEngine } from '../../engine/engine.js';
import { Schedule } from '../../engine/schedule.js';
import { add, World } from '../../node.js';
import type { System } from '../../node.js';
import { nodePlatform } from '../../node/platform.js';
import { inTurn } from '../case.js';
import { secondsPerStepOfEach } from './benchmark.js';
import type { Advance } from './benchmark.js';

const rowLength = 2 ** 14;

/** Adds 1 to every number of some arrays, and so reads and writes `moved` bytes a step. */
interface Increments {
  readonly engine: Engine;
  readonly moved: number;
}

const advanceOf =
  ({ engine }: Increments): Advance =>
  (steps) =>
    engine.advance(steps);

async function incrementsOf(bytes: number, arrays: number, threads?: number): Promise<Increments> {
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
  return { engine, moved: 8 * arrays * world.grid.cellCount };
}

/** Measures bytes read and written a second, with the quickest of one, four and 19 arrays at a time. */
export class BandwidthGauge {
  private constructor(
    private readonly increments: Increments,
    readonly firstReading: number,
  ) {}

  static async create(bytes: number, threads?: number): Promise<BandwidthGauge> {
    const candidates = new Set<Increments>();
    try {
      await inTurn([1, 4, 19], async (arrays) => candidates.add(await incrementsOf(bytes, arrays, threads)));
      const all = [...candidates];
      const rates = (await secondsPerStepOfEach(all.map(advanceOf))).map((seconds, each) => all[each].moved / seconds);
      const best = rates.indexOf(Math.max(...rates));
      candidates.delete(all[best]);
      return new BandwidthGauge(all[best], rates[best]);
    } finally {
      for (const { engine } of candidates) await engine.dispose();
    }
  }

  /** A shared machine's bandwidth drifts within a minute, so the two are measured in alternating rounds. */
  async beside(advance: Advance): Promise<{ secondsPerStep: number; bandwidth: number }> {
    const [secondsPerStep, own] = await secondsPerStepOfEach([advance, advanceOf(this.increments)]);
    return { secondsPerStep, bandwidth: this.increments.moved / own };
  }

  dispose(): Promise<void> {
    return this.increments.engine.dispose();
  }
}
