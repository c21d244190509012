import { range } from '../../node.js';
import type { Scene, SimulationOptions } from '../../node.js';
import { atMost, inTurn, simulate } from '../case.js';
import type { Case } from '../case.js';
import { variantOf } from '../variants.js';

/** Inside the contour ½ of a square periodic field, read bilinearly at 256 points in each cell. */
function enclosedArea(values: ArrayLike<number>, side: number): number {
  const parts = range(16).map((part) => (part + 0.5) / 16);
  const at = (x: number, y: number): number => values[(y % side) * side + (x % side)];
  let count = 0;
  for (let cell = 0; cell < side ** 2; cell++) {
    const [x, y] = [cell % side, Math.floor(cell / side)];
    for (const s of parts) {
      const [below, above] = [y, y + 1].map((row) => (1 - s) * at(x, row) + s * at(x + 1, row));
      for (const t of parts) count += Number((1 - t) * below + t * above > 0.5);
    }
  }
  return count / parts.length ** 2;
}

/** The area's greatest relative change on the way, and the volume that is out of place at the end over the disc's. */
async function carriedDisc(
  model: Scene['model'],
  options: SimulationOptions,
): Promise<Record<'area' | 'shape', number>> {
  return simulate(await variantOf('carried-disc', { model }), options, async (simulation) => {
    const fraction = async (): Promise<number[]> => [...(await simulation.field('fraction.inside')).values];
    const first = await fraction();
    const start = enclosedArea(first, 64);
    let [area, last] = [0, first];
    for (let diameters = 0; diameters < 50; diameters += 2) {
      await simulation.advance(6400);
      last = await fraction();
      area = Math.max(area, Math.abs(enclosedArea(last, 64) / start - 1));
    }
    return { area, shape: last.reduce((total, value, cell) => total + Math.abs(value - first[cell]), 0) / start };
  });
}

export const transportCases = (['allen-cahn', 'cahn-hilliard'] as const).map((equation): Case => ({
  name: `carried-disc-${equation}`,
  summary: `The corrected ${equation} equation carries a disc of 32 cells 50 diameters along each axis of a 64² box, at Courant 0.01`,
  source: 'exact; the ranking is that of Takada, Matsumoto and Matsumoto',
  async run(options) {
    const schemes = [{}, { scheme: 'finite-volume', orders: 12 }, { scheme: 'finite-volume', orders: 2 }] as const;
    const [lattice, fourth, second] = await inTurn(schemes, (scheme) =>
      carriedDisc({ type: 'transport', equation, ...scheme }, options),
    );
    return Object.entries({ lattice, 'type 12': fourth }).flatMap(([name, { area, shape }]) => [
      atMost(`${name}: greatest change of area`, area, 0.01),
      atMost(`${name}: the same, against second-order finite volumes`, area, second.area),
      atMost(`${name}: error of shape, against second-order finite volumes`, shape, second.shape),
    ]);
  },
}));
