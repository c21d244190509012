import type { Scene } from '../../node.js';
import { inTurn, simulateAll } from '../case.js';
import { timeAlternately } from './benchmark.js';
import type { Benchmark, BenchOptions } from './benchmark.js';

/** A sphere's front has about this many elements for each square of its radius in cells. */
const elementsPerSquare = 76;
const interval = 4;

/** A drop that turns by formula: every system of the front runs, and no flow solver. */
function turningDrop(radius: number): Scene {
  const side = 2 * Math.ceil(radius + 4);
  const middle = side / 2;
  const turn = 0.1 / radius;
  return {
    units: 'lattice',
    domain: { size: [side, side, side] },
    model: { type: 'front-tracking', subdivisions: 1, reconstructEvery: interval },
    fluids: { outer: { density: 1, viscosity: 0.1 }, inner: { density: 1, viscosity: 0.1 } },
    entities: {
      drop: {
        shape: { type: 'sphere', center: [middle, middle, middle], radius },
        fill: 'inner',
        front: { velocity: [`${turn} * (${middle} - y)`, `${turn} * (x - ${middle})`, 0] },
      },
    },
    probes: { front: { type: 'front', entity: 'drop' } },
    run: { steps: 1 },
  };
}

/** For each radius, the median of alternating rounds that hold one reconstruction each, after one to warm up. */
function measure(radii: number[], options: BenchOptions): Promise<{ elements: number; microseconds: number }[]> {
  return simulateAll(radii.map(turningDrop), options, async (simulations) => {
    const advances = simulations.map((simulation) => (steps: number) => simulation.advance(steps));
    for (const advance of advances) await advance(interval);
    const lengths = advances.map(() => interval);
    const seconds = await timeAlternately(advances, lengths);
    return inTurn([...simulations.entries()], async ([each, simulation]) => {
      const { elements } = (await simulation.sample()).probes.front as { elements: number };
      return { elements, microseconds: 1e6 * seconds[each] };
    });
  });
}

export const frontBenchmarks: Benchmark[] = [
  {
    name: 'fronts',
    async *run(options) {
      const largest = options.size ? options.size / 2 - 4 : Math.sqrt(250_000 / elementsPerSquare) + 0.5;
      const radii = [0.25, 0.5, 1].map((share) => Math.max(3 * share + 2, largest * share));
      const results = await measure(radii, options);
      for (const { elements, microseconds } of results)
        yield { name: `a step with ${elements} elements`, value: microseconds / elements, unit: 'µs an element' };
      const [first, , last] = results;
      const power = Math.log(last.microseconds / first.microseconds) / Math.log(last.elements / first.elements);
      yield {
        name: 'power of the element count in the cost',
        value: power,
        unit: '',
        target: '1.1 or less',
        met: power <= 1.1,
      };
    },
  },
];
