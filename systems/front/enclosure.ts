import { range } from '../../src/plugin/index.js';
import type { Space } from './space.js';
import type { Quadrature } from './surface.js';

/** A way to measure one coordinate without a jump on the front. */
interface Ruler {
  /** Where it is zero. */
  readonly origin: number;
  /** Whether the front leaves the plane one domain's length from the origin untouched. */
  readonly clear: boolean;
  /** The middle of the domain. */
  readonly middle: number;
  at(coordinate: number): number;
}

/** None for a periodic axis that the front spans. */
function rulerAlong(space: Space, { places }: Quadrature, axis: number): Ruler | undefined {
  const side = space.size[axis];
  const coordinates = places.filter((_, at) => at % 3 === axis);
  if (!space.periodic[axis]) {
    const [lower, upper] = [-1, 1].map((sign) => coordinates.some((value) => space.faceOf(axis, value) === sign));
    const origin = upper ? side : 0;
    return { origin, clear: !(lower && upper), middle: side / 2 - origin, at: (value) => value - origin };
  }
  const wrap = (value: number): number => value - side * Math.floor(value / side);
  const layers = new Set(coordinates.map((value) => Math.floor(wrap(value))));
  const origin = range(side).find((layer) => !layers.has(layer) && !layers.has(wrap(layer - 1)));
  return origin === undefined
    ? undefined
    : { origin, clear: true, middle: side / 2, at: (value) => wrap(value - origin) };
}

/** The volume and the centroid of the inside, exactly, by the divergence theorem. None if the front spans every axis. */
export function enclosure(
  space: Space,
  samples: Quadrature,
): { volume: number; centroid: (number | null)[] } | undefined {
  const { places, vectors } = samples;
  const rulers = range(space.dimensions).map((axis) => rulerAlong(space, samples, axis));
  const main = rulers.findIndex((ruler) => ruler?.clear);
  if (main < 0 || !places.length) return undefined;
  const flux = (weight: (at: number) => number): number => {
    let total = 0;
    for (let at = 0; at < places.length; at += 3)
      total += vectors[at + main] * rulers[main]!.at(places[at + main]) * weight(at);
    return total;
  };
  const whole = space.grid.cellCount;
  const signed = flux(() => 1);
  // Where the untouched plane lies inside, the flux is minus the volume of the outside.
  const background = signed < 0 ? whole : 0;
  const volume = signed + background;
  const centroid = rulers.map((ruler, axis) => {
    if (!ruler) return null;
    const moment = flux((at) => ruler.at(places[at + axis])) / (axis === main ? 2 : 1);
    const coordinate = ruler.origin + (moment + background * ruler.middle) / volume;
    return space.periodic[axis] ? coordinate % space.size[axis] : coordinate;
  });
  return { volume, centroid };
}
