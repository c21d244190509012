import type { System, View } from '../../src/plugin/index.js';
import { findBlobParts, totalsOf } from '../probes/blob-parts.js';
import type { Phase } from './phase.js';

const interval = 20;
/** A tiny drop never reaches its bulk value. This is the α = 0.3 of Miyatsu, Yoshino and Suzuki (§4.1). */
const least = 0.35;

/** Gives drops and bubbles under a diameter to the fluid round them. Their mass is lost. */
export function removeTinyDrops({ context: { world, grid }, order }: Phase, diameter: number): System {
  const volume = (Math.PI / (2 * grid.dimensions)) * diameter ** grid.dimensions;
  const view: View = { name: 'order', shape: 'scalar', value: (cell) => cell.read(order), closed: NaN };
  return {
    name: 'remove-tiny-drops',
    kind: 'host',
    phase: 'project',
    after: ['order-parameter'],
    reads: [order],
    writes: [order],
    blockwise: true,
    async run(host) {
      if (world.time.value % interval) return;
      const values = await host.sampleBlock(view);
      const tiny = [0, 1].flatMap((outside) => {
        const departure = values.map((value) => (0.5 / least) * (outside ? 1 - value : value));
        const blobs = findBlobParts(grid, departure);
        const sizes = totalsOf(grid, blobs, ({ cells }) => [cells.filter((cell) => departure[cell] > 0.5).length]);
        return blobs
          .filter((_, number) => sizes[number][0] < volume)
          .map(({ coordinates }) => ({ coordinates, outside }));
      });
      if (!tiny.length) return;
      const [stored] = await host.write(order);
      for (const { coordinates, outside } of tiny) {
        for (let first = 0; first < coordinates.length; first += grid.dimensions)
          stored[grid.index(grid.wrap(coordinates.slice(first, first + grid.dimensions)))] = outside;
      }
    },
  };
}
