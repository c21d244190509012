import { range } from '../../node.js';
import type { Scene } from '../../node.js';
import { simulate } from '../case.js';
import { secondsPerStep } from './benchmark.js';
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

const millisecondsOf = (scene: Scene, options: BenchOptions): Promise<number> =>
  simulate(scene, options, async (simulation) => {
    // The host's part, which runs only now and then, must be compiled before it is timed.
    await simulation.advance(200);
    return 1000 * (await secondsPerStep((steps) => simulation.advance(steps)));
  });

export const membraneBenchmarks: Benchmark[] = [
  {
    name: 'membranes',
    async *run(options) {
      // In a smaller box the capsules would overlap.
      const side = Math.max(Math.ceil(2 * pitch), options.size ?? 128);
      const most = 4 * Math.floor(Math.floor(side / pitch) ** 3 / 5);
      const fluid = await millisecondsOf(suspension(side, 0), options);
      yield { name: `fluid alone, ${side}³`, value: fluid, unit: 'ms a step' };
      const times: number[] = [];
      for (const count of [most / 4, most / 2, most]) {
        times.push(await millisecondsOf(suspension(side, count), options));
        yield { name: `with ${count} capsules of 642 points`, value: times.at(-1)!, unit: 'ms a step' };
      }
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
        name: 'exponent of their cost in their number',
        value: exponent,
        unit: '',
        target: '1.15 or less',
        met: exponent <= 1.15,
      };
      yield { name: 'cost of one more point', value: (1e6 * (many - some)) / (642 * (most / 2)), unit: 'ns a step' };
      const wide = await millisecondsOf(suspension(side, most, 'four-point'), options);
      yield { name: `${most} capsules over the fluid alone, four-point kernel`, value: wide / fluid, unit: '' };
    },
  },
];
