import type { Level } from './contour.js';
import { enclosure } from './enclosure.js';
import type { Space } from './space.js';
import { Spline } from './spline.js';
import { areaVectors, quadrature } from './surface.js';
import type { Quadrature, Surface } from './surface.js';

const centeringPasses = 2;

/** Below this, in cells, a gap's second-order term is not worth its cost. */
const smallGap = 0.02;

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

/** For each cell, the integral over a front of its B-spline times `integrand`, added to `totals`. */
export function integrate(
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

export const supportOf = (space: Space, samples: Quadrature): Float64Array =>
  integrate(space, samples, new Float64Array(space.length), () => 1);

export const squareOf = (vector: Float64Array): number => vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2 + 1e-8;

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
export function straddle(space: Space, surface: Surface, level: Level, old?: Quadrature): Float64Array | undefined {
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
export function mendRuptures(space: Space, surface: Surface, old: Quadrature, gaps: Float64Array): void {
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
