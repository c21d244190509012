import { range } from '../../node.js';
import type { Scene } from '../../node.js';
import { simulateAll } from '../case.js';
import { secondsPerStepOfEach } from './benchmark.js';
import type { Benchmark, BenchOptions } from './benchmark.js';

const [pitch, radius] = [25.6, 8];

/** Capsules of 642 points in a periodic shear wave, spread evenly over the places of a cubic array. */
function suspension(side: number, count: number, kernel?: 'four-point'): Scene {
  const across = Math.floor(side / pitch);
  const capsules = range(count).map((capsule) => {
    const place = Math.floor((capsule * across ** 3) / count);
    const center = range(3).map((axis) => ((Math.floor(place / across ** axis) % across) + 0.5) * (side / across));
    const membrane = { stretching: 0.02, points: 642, kernel };
    return [`capsule ${capsule}`, { shape: { type: 'sphere', center, radius }, membrane }];
  });
  return {
    units: 'lattice',
    domain: { size: [side, side, side], periodic: ['x', 'y', 'z'] },
    fluids: { plasma: { density: 1, viscosity: 0.05 } },
    entities: { wave: { velocity: [`0.01 * sin(2 * pi * y / ${side})`, 0, 0] }, ...Object.fromEntries(capsules) },
    run: { steps: 10 },
  };
}

/** In alternating rounds: the cost of a few capsules is a difference, and smaller than a machine's drift. */
const millisecondsOf = (scenes: Scene[], options: BenchOptions): Promise<number[]> =>
  simulateAll(scenes, options, async (simulations) => {
    const advances = simulations.map((simulation) => (steps: number) => simulation.advance(steps));
    // The host's part, which runs only now and then, must be compiled before it is timed.
    for (const advance of advances) await advance(200);
    return (await secondsPerStepOfEach(advances)).map((seconds) => 1000 * seconds);
  });

export const membraneBenchmarks: Benchmark[] = [
  {
    name: 'membranes',
    async *run(options) {
      // In a smaller box the capsules would overlap.
      const side = Math.max(Math.ceil(2 * pitch), options.size ?? 128);
      const most = 4 * Math.floor(Math.floor(side / pitch) ** 3 / 5);
      const counts = [most / 4, most / 2, most];
      const [wide, fluid, ...times] = await millisecondsOf(
        [suspension(side, most, 'four-point'), ...[0, ...counts].map((count) => suspension(side, count))],
        options,
      );
      yield { name: `fluid alone, ${side}³`, value: fluid, unit: 'ms a step' };
      for (const [each, count] of counts.entries())
        yield { name: `with ${count} capsules of 642 points`, value: times[each], unit: 'ms a step' };
      const [few, some, many] = times;
      const ratio = many / fluid;
      yield {
        name: `${most} capsules over the fluid alone`,
        value: ratio,
        unit: '',
        target: '2 or less',
        met: ratio <= 2,
      };
      const exponent = Math.log((many - fluid) / (few - fluid)) / Math.log(4);
      yield {
        name: `exponent of their cost in their number${Number.isFinite(exponent) ? '' : ': lost in noise, so run again'}`,
        value: exponent,
        unit: '',
        target: '1.15 or less',
        met: exponent <= 1.15,
      };
      yield { name: 'cost of one more point', value: (1e6 * (many - some)) / (642 * (most / 2)), unit: 'ns a step' };
      yield { name: `${most} capsules over the fluid alone, four-point kernel`, value: wide / fluid, unit: '' };
    },
  },
];
