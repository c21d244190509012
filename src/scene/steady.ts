import { cellIn, wholeBox } from '../engine/index.js';
import type { Host } from '../engine/index.js';
import type { Observation } from '../engine/loop.js';
import type { Context } from '../plugin/index.js';

const watched = /^(velocity|temperature|fraction\..*)$/;
const mostCells = 2 ** 16;
const leastInterval = 100;

/**
 * Calls `reached` once no watched field has changed by more than `tolerance` of its size, in the 2-norm,
 * between two looks. Large grids are judged on a spread of their cells.
 */
export function steadyState(
  { grid, fields, world }: Context,
  host: Host,
  tolerance: number,
  reached: () => void,
): Observation {
  const views = [...fields.values()].filter(({ name }) => watched.test(name));
  const cells: number[] = [];
  const whole = wholeBox(grid.size);
  for (let ordinal = 0; ordinal < grid.cellCount; ordinal++) {
    // The golden ratio spreads the chosen cells without lining them up with the grid.
    if ((ordinal * 0.6180339887498949) % 1 >= mostCells / grid.cellCount) continue;
    const index = grid.index(cellIn(whole, ordinal));
    if (grid.isOpen(index)) cells.push(index);
  }
  const roundOff = world.precision === 'f32' ? 1e-9 : 1e-17;
  const lengths = views.map(({ shape }) => cells.length * (shape === 'vector' ? grid.dimensions : 1));
  // The step of the last look, then what it saw.
  const memory = new Float64Array(lengths.reduce((total, length) => total + length, 1)).fill(-Infinity);
  return {
    // Sound must have time to cross the domain. An even count hides the lattice's step-to-step flicker.
    interval: Math.max(leastInterval, 2 * Math.max(...grid.size)),
    memory: { name: 'steady', values: memory },
    async observe(last) {
      if (last || world.time.value <= memory[0]) return;
      memory[0] = world.time.value;
      let [settled, next] = [true, 1];
      for (const view of views) {
        const values = await host.sample(view, cells);
        let [change, size] = [0, 0];
        for (const value of values) {
          change += (value - memory[next]) ** 2;
          size += value ** 2;
          memory[next++] = value;
        }
        settled &&= change <= tolerance ** 2 * size || change <= roundOff ** 2 * values.length;
      }
      if (settled) reached();
    },
  };
}
