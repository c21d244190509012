import { cellIn, defineProbe, range, wholeBox, z } from '../../src/plugin/index.js';
import type { Grid, Point } from '../../src/plugin/index.js';
import { patchesOf, wallDistance } from '../boundary/patches.js';
import type { Blob } from './blobs.js';
import { fractionField } from './fields.js';
import { clearance, fewestPoints, fitSurface, meetingCosine, sampleIndex, surfacePoints } from './surface-fit.js';

/** In cells: how much of each interface is fitted. */
const reach = 24;
/** Three equal fractions give 1/27. Below this, the fluids do not meet. */
const faintestMeeting = 0.005;

function cellsAround(grid: Grid, center: Point): Blob {
  const sides = grid.size.map((side, axis) => Math.min(2 * reach + 1, grid.periodic[axis] ? side : Infinity));
  const around = sides
    .reduce<number[][]>(
      (partial, side, axis) =>
        partial.flatMap((at) => range(side).map((step) => [...at, center[axis] + step - (side >> 1)])),
      [[]],
    )
    .filter((at) => grid.contains(grid.wrap(at)));
  return { cells: around.map((at) => sampleIndex(grid, grid.wrap(at))), coordinates: around.flat() };
}

export const junction = defineProbe({
  type: 'junction',
  summary:
    'In degrees, the angle through each of three fluids where they meet, from circles or spheres that fit their interfaces.',
  options: { fluids: z.array(z.string()).length(3) },
  create(options, context) {
    const { grid } = context;
    const fields = options.fluids.map((name) => fractionField(context, name, options, 'fluids'));
    if (new Set(options.fluids).size < 3) context.fail(options, 'name three different fluids.', 'fluids');
    const isFree = (point: Point): boolean => wallDistance(grid, patchesOf(context), grid.wrap(point)) > clearance;
    return async (host) => {
      const fractions: ArrayLike<number>[] = [];
      for (const field of fields) fractions.push(await host.sample(field));
      let [best, most] = [-1, faintestMeeting];
      for (let cell = 0; cell < grid.cellCount; cell++) {
        const meeting = fractions[0][cell] * fractions[1][cell] * fractions[2][cell];
        if (meeting > most) [best, most] = [cell, meeting];
      }
      if (best < 0) return Object.fromEntries(options.fluids.map((name) => [name, null]));
      const center = cellIn(wholeBox(grid.size), best);
      const around = cellsAround(grid, center);
      // Each fluid's surface against the next.
      const surfaces = range(3).map((fluid) => {
        const points = surfacePoints(grid, around, fractions[fluid], fractions[(fluid + 1) % 3]);
        const free = points.filter(({ point }) => isFree(point));
        return free.length < fewestPoints ? undefined : fitSurface(free);
      });
      const angleThrough = (fluid: number): number | null => {
        const [own, previous] = [surfaces[fluid], surfaces[(fluid + 2) % 3]];
        const cosine = own && previous && meetingCosine(own, previous, center);
        return cosine === undefined ? null : (Math.acos(cosine) * 180) / Math.PI;
      };
      return Object.fromEntries(options.fluids.map((name, fluid) => [name, angleThrough(fluid)]));
    };
  },
});
