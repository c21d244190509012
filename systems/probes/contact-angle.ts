import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { defineProbe, range, z } from '../../src/plugin/index.js';
import type { Grid, Point } from '../../src/plugin/index.js';
import { normalOf, patchesOf, wallDistance } from '../boundary/patches.js';
import { checkFluidName } from '../flow/entities.js';
import { findBlobs } from './blobs.js';
import type { Blob } from './blobs.js';
import { outputField } from './totals.js';

/** Nearer to a wall than this, the interface is bent by the wall's cells. */
const clearance = 2;
const contactSamples = 64;

const dot = (a: Point, b: Point): number => a.reduce((total, value, axis) => total + value * b[axis], 0);
const moved = (point: Point, direction: Point, by: number): Point =>
  point.map((value, axis) => value + by * direction[axis]);

/** Where the fraction passes one half between neighbouring cells, with the direction out of the fluid. */
function surfacePoints(
  grid: Grid,
  { cells, coordinates }: Blob,
  fraction: ArrayLike<number>,
): { point: Point; outward: Point }[] {
  const axes = range(grid.dimensions);
  return cells.flatMap((cell, member) => {
    if (fraction[cell] <= 0.5) return [];
    const here = axes.map((axis) => coordinates[member * axes.length + axis]);
    return [-1, 1].flatMap((step) =>
      axes.flatMap((axis) => {
        const outward = axes.map((each) => (each === axis ? step : 0));
        const there = grid.wrap(moved(here, outward, 1));
        if (!grid.contains(there) || !grid.isOpen(grid.index(there))) return [];
        const beyond = fraction[there.reduceRight((position, value, each) => position * grid.size[each] + value)];
        const center = here.map((value) => value + 0.5);
        return beyond > 0.5
          ? []
          : { point: moved(center, outward, (fraction[cell] - 0.5) / (fraction[cell] - beyond)), outward };
      }),
    );
  });
}

/** The least-squares surface a |p|² + b·p + c = 0, which may be a sphere or a plane, as a distance near it. */
function fitSurface(points: readonly Point[]): (point: Point) => number {
  const middle = points[0].map((_, axis) => points.reduce((total, point) => total + point[axis], 0) / points.length);
  const size = Math.sqrt(
    points.reduce((total, point) => total + dot(moved(point, middle, -1), moved(point, middle, -1)), 0) / points.length,
  );
  const terms = (point: Point): number[] => {
    const scaled = moved(point, middle, -1).map((value) => value / size);
    return [dot(scaled, scaled), ...scaled, 1];
  };
  const { rightSingularVectors } = new SingularValueDecomposition(new Matrix(points.map(terms)), {
    computeLeftSingularVectors: false,
  });
  const coefficients = rightSingularVectors.getColumn(rightSingularVectors.columns - 1);
  const [a, b, c] = [coefficients[0], coefficients.slice(1, -1), coefficients.at(-1)!];
  return (point) => (size * dot(coefficients, terms(point))) / Math.sqrt(dot(b, b) - 4 * a * c);
}

/** Newton's method for a point on both surfaces. There, the cosine of the angle between their normals. */
function meetingCosine(
  surface: (point: Point) => number,
  wall: (point: Point) => number,
  start: Point,
): number | undefined {
  let point = start;
  for (let pass = 0; pass < 40; pass++) {
    const [normal, wallNormal] = [normalOf(surface, point), normalOf(wall, point)];
    const [gap, wallGap, cosine] = [surface(point), wall(point), dot(normal, wallNormal)];
    if (Math.hypot(gap, wallGap) < 1e-3) return cosine;
    const limited = (value: number): number => Math.max(-2, Math.min(2, value / Math.max(1 - cosine ** 2, 1e-3)));
    point = moved(moved(point, normal, limited(cosine * wallGap - gap)), wallNormal, limited(cosine * gap - wallGap));
  }
  return undefined;
}

export const contactAngle = defineProbe({
  type: 'contact-angle',
  summary:
    "In degrees, through the fluid: where the circle or sphere that fits the largest drop's surface meets the wall.",
  options: { fluid: z.string() },
  create(options, context) {
    const { grid } = context;
    checkFluidName(context, options.fluid, options, 'fluid');
    const field = outputField(context, `fraction.${options.fluid}`, options);
    const wall = (point: Point): number => wallDistance(grid, patchesOf(context), grid.wrap(point));
    return async (host) => {
      const fraction = await host.sample(field);
      const [blob] = findBlobs(grid, fraction).sort((a, b) => b.cells.length - a.cells.length);
      const all = (blob ? surfacePoints(grid, blob, fraction) : []).map((each) => ({
        ...each,
        height: wall(each.point),
      }));
      const [free, low] = [
        all.filter(({ height }) => height > clearance),
        all.filter(({ height }) => height <= clearance),
      ];
      if (free.length < 8 || !low.length) return null;
      const fitted = fitSurface(free.map(({ point }) => point));
      const sign = Math.sign(
        free.reduce((total, { point, outward }) => total + dot(normalOf(fitted, point), outward), 0),
      );
      const starts = low.filter((_, index) => index % Math.ceil(low.length / contactSamples) === 0);
      const cosines = starts.flatMap(({ point }) => meetingCosine((at) => sign * fitted(at), wall, point) ?? []);
      return cosines.length
        ? (Math.acos(cosines.reduce((total, cosine) => total + cosine) / cosines.length) * 180) / Math.PI
        : null;
    };
  },
});
