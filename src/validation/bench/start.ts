import type { Scene } from '../../node.js';
import { inTurn } from '../case.js';
import type { Benchmark, BenchOptions } from './benchmark.js';
import { boxFor } from './models.js';
import { printedByNewProcess } from './process.js';

/** From the launch of a new process to the end of its first step. */
async function secondsToFirstStep(scene: Scene, options: BenchOptions): Promise<number> {
  const body = `const simulation = await meniscus.createSimulation(scene, options);
    await simulation.advance(1);
    console.log(Date.now());
    await simulation.dispose();`;
  const began = Date.now();
  return ((await printedByNewProcess(body, scene, options)) - began) / 1000;
}

export const startBenchmark: Benchmark = {
  name: 'start',
  async *run(options) {
    for (const model of options.models ?? ['single-phase', 'color-gradient']) {
      const scene = await boxFor(model, options.size ?? 24);
      // The first run fills the kernel cache.
      const [, ...warm] = await inTurn([0, 1, 2, 3], () => secondsToFirstStep(scene, options));
      const [, value] = warm.sort((a, b) => a - b);
      const name = `${model}: first step of ${scene.domain.size.join(' × ')}, with a warm cache`;
      yield { name, value, unit: 's', target: '1 or less', met: value <= 1 };
    }
  },
};
