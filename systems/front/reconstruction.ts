import { cellIn, ordinalIn, wholeBox } from '../../src/plugin/index.js';
import type { Grid } from '../../src/plugin/index.js';
import { spaceAround } from './compact-space.js';
import { contour } from './contour.js';
import type { Level } from './contour.js';
import type { DistanceFunction } from './distance.js';
import { enclosure } from './enclosure.js';
import type { Space } from './space.js';
import { Spline } from './spline.js';
import { areaVectors, quadrature } from './surface.js';
import type { Quadrature, Surface } from './surface.js';

const fittingPasses = 8;
const centeringPasses = 2;
/** Below this, in cells, a gap's second-order term is not worth its cost. */
const smallGap = 0.02;
/** The slope of the distance's spline on the surface of a film one cell thick. */
const filmSlope = 0.65;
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

const squareOf = (vector: Float64Array): number => vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2 + 1e-8;

/**
 * For each cell's B-spline, the volume between a front and a level's zero contour, over the area `support` nearby.
 * That volume is the flux through the front of φ a f(φ ∇·a), with a = ∇φ/|∇φ|² and f(q) = 1 − q/2 + …, a field that
 * vanishes on the contour and whose divergence is 1 + O(φ²). This f is exact for a φ that is a parabola across a
 * film, and measures to the film's middle where the parabola has no root.
 */
function gapsOf(space: Space, samples: Quadrature, level: Level, support: Float64Array): Float64Array {
  const { places, areas, vectors } = samples;
  const [place, slope] = [new Float64Array(3), new Float64Array(3)];
  const step = 1e-3;
  return integrate(space, samples, new Float64Array(space.length), (spline, at) => {
    const nearby = spline.value(support);
    if (!areas[at / 3] || nearby < 1e-6) return 0;
    for (let axis = 0; axis < 3; axis++) place[axis] = places[at + axis];
    const value = level.gradient(place, slope);
    const [x, y, z, square] = [slope[0], slope[1], slope[2], squareOf(slope)];
    let q = 0;
    for (let axis = 0; axis < space.dimensions && Math.abs(value) > smallGap * square; axis++) {
      const own = axis === 0 ? x : axis === 1 ? y : z;
      place[axis] += step;
      level.gradient(place, slope);
      place[axis] = places[at + axis];
      q += (value * (slope[axis] - own - (own * (squareOf(slope) - square)) / square)) / step / square;
    }
    const flux = (value * (x * vectors[at] + y * vectors[at + 1] + z * vectors[at + 2])) / square;
    const factor = q > -0.5 ? 2 / (1 + Math.sqrt(1 + 2 * q)) : -1 / q;
    return clamp((factor * flux) / areas[at / 3], 1) / nearby;
  });
}

/**
 * Flat elements with their corners on a curved contour all lie on its hollow side, and would shrink a drop at every
 * reconstruction. This moves the points along the normal, until the elements straddle the contour as the old ones did.
 */
function straddle(space: Space, surface: Surface, level: Level, old?: Quadrature): Float64Array | undefined {
  const { points } = surface;
  const spline = new Spline(space);
  const [place, slope] = [new Float64Array(3), new Float64Array(3)];
  let samples = quadrature(space, surface);
  const support = supportOf(space, samples);
  const wanted = old && gapsOf(space, old, level, support);
  for (let pass = 0; pass < centeringPasses; pass++) {
    if (pass) samples = quadrature(space, surface);
    const excess = gapsOf(space, samples, level, support);
    if (wanted) for (let cell = 0; cell < excess.length; cell++) excess[cell] -= wanted[cell];
    for (let at = 0; at < points.length; at += 3) {
      for (let axis = 0; axis < 3; axis++) place[axis] = points[at + axis];
      level.gradient(place, slope);
      const step = clamp(spline.place(place).value(excess), 0.25) / Math.sqrt(squareOf(slope));
      for (let axis = 0; axis < 3; axis++)
        if (!space.faceOf(axis, place[axis])) points[at + axis] -= step * slope[axis];
    }
  }
  return wanted;
}

/**
 * Where a film or a thread has closed, `gaps` are large and only roughly known. What this one reconstruction has
 * gained or lost is made good there, and nowhere else.
 */
function mendRuptures(space: Space, surface: Surface, old: Quadrature, gaps: Float64Array): void {
  const { points } = surface;
  const spline = new Spline(space);
  const weights = Float64Array.from({ length: points.length / 3 }, (_, point) =>
    Math.max(0, Math.abs(spline.place(points, 3 * point).value(gaps)) - smallGap),
  );
  if (!weights.some(Boolean)) return;
  const [before, after] = [old, quadrature(space, surface)].map((samples) => enclosure(space, samples));
  if (!before || !after) return;
  const normals = areaVectors(space, surface).map((part, at) => (space.faceOf(at % 3, points[at]) ? 0 : part));
  const areas = weights.map((_, point) => Math.sqrt(squareOf(normals.subarray(3 * point, 3 * point + 3))));
  const scale = (before.volume - after.volume) / areas.reduce((total, area, point) => total + area * weights[point], 0);
  normals.forEach((part, at) => {
    const point = Math.floor(at / 3);
    points[at] += (clamp(scale * weights[point], 0.5) * part) / areas[point];
  });
}

/** The cells of the whole grid that a shape's surface may cut, in order. Each rank searches its own. */
function cellsOnShape(grid: Grid, distanceAt: (coordinates: readonly number[]) => number): number[] {
  const [whole, own] = [wholeBox(grid.size), [] as number[]];
  grid.forEachCell((_, cell) => Math.abs(distanceAt(cell)) < cellRadius && own.push(ordinalIn(whole, cell)));
  const ordinals = Float64Array.from(grid.ranks.gather(own).flat()).sort();
  return [...ordinals].flatMap((ordinal) => [...cellIn(whole, ordinal), 0].slice(0, 3));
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
  const cells = cellsOnShape(space.grid, (coordinates) => distance(moveTo(coordinates, 0.5)));
  const surface = contour(space, level, subdivisions, cells);
  straddle(spaceAround(space.grid, surface, space), surface, level);
  return surface;
}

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
