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
  let count = 0;
  // The golden ratio spreads the chosen cells without lining them up with the grid.
  grid.forEachCell(
    (index) =>
      void ((count++ * 0.6180339887498949) % 1 < mostCells / grid.cellCount && grid.isOpen(index) && cells.push(index)),
  );
  const roundOff = world.precision === 'f32' ? 1e-9 : 1e-17;
  let earlier: ArrayLike<number>[] | undefined;
  return {
    // Sound must have time to cross the domain. An even count hides the lattice's step-to-step flicker.
    interval: Math.max(leastInterval, 2 * Math.max(...grid.size)),
    async observe(last) {
      if (last) return;
      const present = await Promise.all(views.map((view) => host.sample(view, cells)));
      const settled = present.every((values, view) => {
        let [change, size] = [0, 0];
        for (let index = 0; index < values.length; index++) {
          change += (values[index] - (earlier?.[view][index] ?? Infinity)) ** 2;
          size += values[index] ** 2;
        }
        return change <= tolerance ** 2 * size || change <= roundOff ** 2 * values.length;
      });
      earlier = present;
      if (settled) reached();
    },
  };
}
