import { Tracked } from '../../components/index.js';
import { defineProbe, quote, range, suggest, z } from '../../src/plugin/index.js';
import { totalOf } from '../host/vectors.js';
import { enclosure } from './enclosure.js';
import { Space } from './space.js';
import { readSurface } from './storage.js';
import { quadrature } from './surface.js';
import { reconstructionCount } from './tracker.js';

export const frontProbe = defineProbe({
  type: 'front',
  summary:
    "The volume and centroid inside an entity's front, its area and roundness, and its elements and reconstructions.",
  options: { entity: z.string() },
  create(options, context) {
    const { world, grid, units } = context;
    const fronts = new Map(world.query(Tracked).map((entity) => [world.nameOf(entity), world.get(entity, Tracked)!]));
    const remedy = fronts.size ? suggest(options.entity, fronts.keys()) : 'Give it "front: {}", or use front-tracking.';
    const front =
      fronts.get(options.entity) ?? context.fail(options, `${quote(options.entity)} has no front. ${remedy}`, 'entity');
    const { dimensions } = grid;
    return async (host) => {
      const space = new Space(grid);
      const samples = quadrature(space, await readSurface(host, front));
      const area = totalOf(samples.areas);
      const inside = enclosure(space, samples);
      const roundArea = (volume: number): number =>
        dimensions === 2 ? Math.sqrt(4 * Math.PI * volume) : Math.cbrt(36 * Math.PI * volume ** 2);
      return {
        volume: inside ? inside.volume * units.scale('volume') : null,
        centroid: range(dimensions).map((axis) => {
          const coordinate = inside?.centroid[axis] ?? null;
          return coordinate && coordinate * units.dx;
        }),
        area: area * units.dx ** (dimensions - 1),
        roundness: inside ? roundArea(inside.volume) / area : null,
        elements: front.elements.count,
        reconstructions: reconstructionCount(context, front).value,
      };
    };
  },
});
