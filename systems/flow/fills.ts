import { Fill, Region } from '../../components/index.js';
import { coverage, forEachCellNear, range } from '../../src/plugin/index.js';
import type { Context, Point, System } from '../../src/plugin/index.js';
import { regionOf } from './entities.js';
import type { Mixture } from './mixture.js';

interface Coat {
  readonly distance: (point: Point) => number;
  /** Among the mixture's fields; −1 is the first fluid. */
  readonly chosen: number;
}

/** How much of a cell each fluid but the first has, by the last coat at each of many points in it. */
function sampleCoats(coats: readonly Coat[], center: Point, count: number): number[] {
  const side = center.length === 2 ? 16 : 6;
  const points = side ** center.length;
  const shares = range(count).fill(0);
  for (const code of range(points)) {
    const point = center.map((value, axis) => value + ((Math.floor(code / side ** axis) % side) + 0.5) / side - 0.5);
    const chosen = coats.findLast(({ distance }) => distance(point) < 0)?.chosen ?? -1;
    if (chosen >= 0) shares[chosen] += 1 / points;
  }
  return shares;
}

/** Writes the mixture's fields with the share of each cell that the scene's fills cover. */
export function paintFills(context: Context, { fields, fluids }: Mixture): System {
  const { world, grid } = context;
  return {
    name: 'fill',
    kind: 'host',
    phase: 'initialize',
    writes: fields,
    async run(host) {
      const fractions = await Promise.all(fields.map(async (field) => (await host.write(field))[0]));
      const coats: Coat[] = [];
      // Where two more fluids meet inside a cell, blending them would leave some of the first in between.
      const contested = new Map<number, Point>();
      for (const entity of world.query(Fill)) {
        const shape = await regionOf(context, entity);
        const chosen = fluids.findIndex(({ name }) => name === world.get(entity, Fill)) - 1;
        coats.push({ distance: (point) => shape.distance(point), chosen });
        let covered = 0;
        forEachCellNear(grid, shape, 1, (index, center) => {
          const share = coverage(shape, center);
          covered += share;
          if (fields.length > 1 && share % 1 && fractions.some((values) => values[index] % 1))
            contested.set(index, [...center]);
          if (share)
            fractions.forEach((values, fluid) => (values[index] += share * (Number(fluid === chosen) - values[index])));
        });
        if (!grid.ranks.any(covered > 0))
          context.warn(
            world.get(entity, Region),
            'the shape covers no cell, so it fills nothing. Check its position and units.',
          );
      }
      for (const [index, center] of contested)
        sampleCoats(coats, center, fields.length).forEach((share, fluid) => (fractions[fluid][index] = share));
    },
  };
}
