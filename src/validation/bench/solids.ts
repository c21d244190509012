import type { Scene } from '../../node.js';
import type { Benchmark } from './benchmark.js';
import { cavity, updateRate } from './lattice.js';

/** Two ducts that cross in a solid block, and together take a fifth of it. */
function ducts(side: number): Scene {
  const width = 0.348 * side;
  const [low, high] = [Math.round((side - width) / 2), Math.round((side + width) / 2)];
  const block = { type: 'box', min: [-9, -9, -9], max: [2 * side, 2 * side, 2 * side] } as const;
  const alongX = { type: 'box', min: [-side, low, low], max: [3 * side, high, high] } as const;
  const alongY = { type: 'box', min: [low, -side, low], max: [high, 3 * side, high] } as const;
  const scene = cavity(side, false);
  return {
    ...scene,
    entities: { ...scene.entities, block: { shape: { type: 'difference', of: [block, alongX, alongY] }, wall: {} } },
  };
}

export const solidsBenchmark: Benchmark = {
  name: 'solids',
  async *run(options) {
    const side = options.size ?? 192;
    const gain = (await updateRate(ducts(side), options)) / (await updateRate(cavity(side, false), options));
    yield {
      name: `80% solid over the empty box, ${side}³`,
      value: gain,
      unit: 'times as fast',
      target: '3 or more',
      met: gain >= 3,
    };
  },
};
