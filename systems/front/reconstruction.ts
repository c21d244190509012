import { contour } from './contour.js';
import type { Level } from './contour.js';
import type { DistanceFunction } from './distance.js';
import type { Space } from './space.js';
import { Spline } from './spline.js';
import { quadrature } from './surface.js';
import type { Quadrature, Surface } from './surface.js';

const fittingPasses = 8;
const centeringPasses = 2;
/** Below this, in cells, a gap's second-order term is not worth its cost. */
const smallGap = 0.02;
/** A contour that cuts a cell is nearer than this to its centre. */
const cellRadius = 0.9;

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

/** For each cell, the integral over a front of its B-spline times `integrand`, added to `totals`. */
function integrate(
  space: Space,
  { places, areas }: Quadrature,
  totals: Float64Array,
  integrand: (spline: Spline, at: number) => number,
): Float64Array {
  const spline = new Spline(space);
  for (let sample = 0; sample < areas.length; sample++)
    spline.spread(totals, areas[sample] * integrand(spline.place(places, 3 * sample), 3 * sample));
  return totals;
}

const supportOf = (space: Space, samples: Quadrature): Float64Array =>
  integrate(space, samples, new Float64Array(space.length), () => 1);

/**
 * For each cell's B-spline, the volume between a front and a level's zero contour. It is the flux through the front
 * of (φ − ½ φ² ∇·a) a, with a = ∇φ/|∇φ|², a field that vanishes on the contour and whose divergence is 1 + O(φ²).
 */
function gapsOf(space: Space, samples: Quadrature, level: Level): Float64Array {
  const { places, areas, vectors } = samples;
  const [place, slope] = [new Float64Array(3), new Float64Array(3)];
  const step = 0.01;
  const squared = (): number => slope[0] ** 2 + slope[1] ** 2 + slope[2] ** 2 + 1e-6;
  const shifted = (axis: number, by: number): number => {
    place[axis] += by;
    level.gradient(place, slope);
    place[axis] -= by;
    return slope[axis] / squared();
  };
  return integrate(space, samples, new Float64Array(space.length), (_, at) => {
    if (!areas[at / 3]) return 0;
    for (let axis = 0; axis < 3; axis++) place[axis] = places[at + axis];
    const value = level.gradient(place, slope);
    const flux = (slope[0] * vectors[at] + slope[1] * vectors[at + 1] + slope[2] * vectors[at + 2]) / squared();
    let divergence = 0;
    if (Math.abs(value) > smallGap)
      for (let axis = 0; axis < space.dimensions; axis++)
        divergence += (shifted(axis, step) - shifted(axis, -step)) / (2 * step);
    return clamp((value * (1 - clamp((value * divergence) / 2, 0.5)) * flux) / areas[at / 3], 0.5);
  });
}

/**
 * Flat elements with their corners on a curved contour all lie on its hollow side, and would shrink a drop at every
 * reconstruction. This moves the points along the normal, until the elements straddle the contour as the old ones did.
 */
function straddle(space: Space, surface: Surface, level: Level, oldGaps?: Float64Array): void {
  const { points } = surface;
  const spline = new Spline(space);
  const [place, slope] = [new Float64Array(3), new Float64Array(3)];
  let support: Float64Array | undefined;
  for (let pass = 0; pass < centeringPasses; pass++) {
    const samples = quadrature(space, surface);
    support ??= supportOf(space, samples);
    const shifts = gapsOf(space, samples, level);
    for (let cell = 0; cell < shifts.length; cell++)
      if (support[cell]) shifts[cell] = clamp(((oldGaps?.[cell] ?? 0) - shifts[cell]) / support[cell], 0.25);
    for (let at = 0; at < points.length; at += 3) {
      for (let axis = 0; axis < 3; axis++) place[axis] = points[at + axis];
      level.gradient(place, slope);
      const step = spline.place(place).value(shifts) / Math.sqrt(slope[0] ** 2 + slope[1] ** 2 + slope[2] ** 2 + 1e-6);
      for (let axis = 0; axis < 3; axis++)
        if (!space.faceOf(axis, place[axis])) points[at + axis] += step * slope[axis];
    }
  }
}

function cellsNear(space: Space, distanceOf: (index: number, coordinates: readonly number[]) => number): number[] {
  const cells: number[] = [];
  space.grid.forEachCell((index, coordinates) => {
    if (Math.abs(distanceOf(index, coordinates)) < cellRadius)
      cells.push(coordinates[0], coordinates[1], coordinates[2] ?? 0);
  });
  return cells;
}

/** The front on the surface of a shape, given by its distance function. */
export function outline(space: Space, distance: (point: readonly number[]) => number, subdivisions: number): Surface {
  const point = space.grid.size.map(() => 0);
  const moveTo = (place: ArrayLike<number>, shift = 0): number[] => {
    for (let axis = 0; axis < point.length; axis++) point[axis] = place[axis] + shift;
    return point;
  };
  const step = 0.05;
  const level: Level = {
    value: (place) => distance(moveTo(place)),
    gradient(place, gradient) {
      const value = distance(moveTo(place));
      for (let axis = 0; axis < point.length; axis++) {
        point[axis] = place[axis] + step;
        gradient[axis] = distance(point) / (2 * step);
        point[axis] = place[axis] - step;
        gradient[axis] -= distance(point) / (2 * step);
        point[axis] = place[axis];
      }
      return value;
    },
  };
  const cells = cellsNear(space, (_, coordinates) => distance(moveTo(coordinates, 0.5)));
  const surface = contour(space, level, subdivisions, cells);
  straddle(space, surface, level);
  return surface;
}

/**
 * High-order reconstruction (Shin and Juric 2009, §2.3): new elements on the zero contour of a B-spline of the
 * distance function, to which a trial function is added until that contour fits the old elements (Eqs. 13 and 16).
 */
export function reconstruct(space: Space, old: Surface, distance: DistanceFunction, subdivisions: number): Surface {
  const coefficients = distance.values.slice();
  const samples = quadrature(space, old);
  const support = supportOf(space, samples);
  const residuals = new Float64Array(space.length);
  for (let pass = 0; pass < fittingPasses; pass++) {
    integrate(space, samples, residuals, (spline) => spline.value(coefficients));
    for (const cell of distance.cells) {
      if (support[cell]) coefficients[cell] -= residuals[cell] / support[cell];
      residuals[cell] = 0;
    }
  }
  const spline = new Spline(space);
  const level: Level = {
    // The offset keeps round-off from choosing sides where a flat front runs through the nodes.
    value: (place) => spline.place(place).value(coefficients) - 1e-9,
    gradient: (place, gradient) => spline.place(place).gradient(coefficients, gradient) - 1e-9,
  };
  const cells = cellsNear(space, (index) => distance.values[index]);
  const surface = contour(space, level, subdivisions, cells);
  straddle(space, surface, level, gapsOf(space, samples, level));
  return surface;
}
