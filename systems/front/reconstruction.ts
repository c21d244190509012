import { cellRadius, contour } from './contour.js';
import type { Level } from './contour.js';
import type { DistanceFunction } from './distance.js';
import type { Space } from './space.js';
import { Spline } from './spline.js';
import { integrate, mendRuptures, squareOf, straddle, supportOf } from './straddle.js';
import { quadrature } from './surface.js';
import type { Surface } from './surface.js';

const fittingPasses = 8;
/** The slope of the distance's spline on the surface of a film one cell thick. */
const filmSlope = 0.65;

/**
 * High-order reconstruction (Shin and Juric 2009, §2.3): new elements on the zero contour of a B-spline of the
 * distance function, to which a trial function is added until that contour fits the old elements (Eqs. 13 and 16).
 * That fit keeps even the thinnest film. With `merging` it leaves out films and threads of less than about a cell,
 * which the spline alone then closes.
 */
export function reconstruct(
  space: Space,
  old: Surface,
  distance: DistanceFunction,
  { subdivisions, merging }: { subdivisions: number; merging: boolean },
): Surface {
  const coefficients = distance.values.slice();
  const spline = new Spline(space);
  const samples = quadrature(space, old);
  const support = supportOf(space, samples);
  const slope = new Float64Array(3);
  const trusted = (area: number, sample: number): number => {
    spline.place(samples.places, 3 * sample).gradient(coefficients, slope);
    return area * Math.max(0, Math.min(1, 4 * (Math.sqrt(squareOf(slope)) - filmSlope)));
  };
  const fitted = merging ? { ...samples, areas: samples.areas.map(trusted) } : samples;
  const residuals = new Float64Array(space.length);
  for (let pass = 0; pass < fittingPasses; pass++) {
    integrate(space, fitted, residuals, (placed) => placed.value(coefficients));
    for (const cell of distance.cells) {
      if (support[cell]) coefficients[cell] -= residuals[cell] / support[cell];
      residuals[cell] = 0;
    }
  }
  const level: Level = {
    // The offset keeps round-off from choosing sides where a flat front runs through the nodes.
    value: (place) => spline.place(place).value(coefficients) - 1e-9,
    gradient: (place, gradient) => spline.place(place).gradient(coefficients, gradient) - 1e-9,
  };
  const cells: number[] = [];
  space.forEachCell((index, coordinates) => {
    if (Math.abs(distance.values[index]) < cellRadius) cells.push(coordinates[0], coordinates[1], coordinates[2] ?? 0);
  });
  const surface = contour(space, level, subdivisions, cells);
  const gaps = straddle(space, surface, level, samples)!;
  if (merging) mendRuptures(space, surface, samples, gaps);
  return surface;
}
