import { simulateAll } from '../case.js';
import { secondsPerStepOfEach, warmUp } from './benchmark.js';
import type { Benchmark } from './benchmark.js';
import { boxFor } from './models.js';

const mostSlowing = 1.2;

/** Time per cell at ten times the cells. The smaller grid takes some 150 MiB or more, which no cache holds. */
export const scalingBenchmark: Benchmark = {
  name: 'scaling',
  async *run(options) {
    const side = options.size ?? 112;
    for (const model of options.models ?? ['single-phase', 'color-gradient']) {
      const scenes = [await boxFor(model, side), await boxFor(model, Math.round(side * Math.cbrt(10)))];
      const value = await simulateAll(scenes, options, async ([small, large]) => {
        const advances = [small, large].map((simulation) => (steps: number) => simulation.advance(steps));
        for (const advance of advances) await warmUp(advance);
        const [quick, slow] = await secondsPerStepOfEach(advances);
        return slow / large.world.grid.cellCount / (quick / small.world.grid.cellCount);
      });
      yield {
        name: `${model}: time per cell on ${scenes
          .map(({ domain }) => domain.size.join(' × '))
          .reverse()
          .join(' over ')}`,
        value,
        unit: '',
        target: `${mostSlowing} or less`,
        met: value <= mostSlowing,
      };
    }
  },
};
