import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { ordinalIn, range, wholeBox } from '../../src/plugin/index.js';
import type { Grid, Point } from '../../src/plugin/index.js';
import { normalOf } from '../boundary/patches.js';
import { inner, meanOf, moved } from '../host/vectors.js';
import type { Blob } from './blobs.js';

export interface SurfacePoint {
  readonly point: Point;
  readonly outward: Point;
}

/** Nearer to a wall than this, the interface is bent by the wall's cells. */
export const clearance = 2;
/** Fewer points than this say nothing of a surface. */
export const fewestPoints = 8;
/** With more of a third fluid than this, a cell belongs to a junction and not to a pair's interface. */
const impurity = 0.02;

/** Where a cell lies in a sample of the whole grid. */
export const sampleIndex = ({ size }: Grid, coordinates: Point): number => ordinalIn(wholeBox(size), coordinates);

/** Where the fraction passes one half between neighbouring cells, with the direction out of the fluid. With `other`, only against that fluid. */
export function surfacePoints(
  grid: Grid,
  { cells, coordinates }: Blob,
  fraction: ArrayLike<number>,
  other?: ArrayLike<number>,
): SurfacePoint[] {
  const axes = range(grid.dimensions);
  const isMixed = (cell: number): boolean => Boolean(other && fraction[cell] + other[cell] < 1 - impurity);
  return cells.flatMap((cell, member) => {
    if (fraction[cell] <= 0.5 || isMixed(cell)) return [];
    const here = axes.map((axis) => coordinates[member * axes.length + axis]);
    return [-1, 1].flatMap((step) =>
      axes.flatMap((axis) => {
        const outward = axes.map((each) => (each === axis ? step : 0));
        const there = grid.wrap(moved(here, outward, 1));
        if (!grid.contains(there) || !grid.isOpen(grid.index(there))) return [];
        const next = sampleIndex(grid, there);
        const beyond = fraction[next];
        const center = here.map((value) => value + 0.5);
        return beyond > 0.5 || isMixed(next)
          ? []
          : { point: moved(center, outward, (fraction[cell] - 0.5) / (fraction[cell] - beyond)), outward };
      }),
    );
  });
}

/** The least-squares surface a |p|² + b·p + c = 0, which may be a sphere or a plane, as a distance out of the fluid. */
export function fitSurface(surface: readonly SurfacePoint[]): (point: Point) => number {
  const points = surface.map(({ point }) => point);
  const middle = meanOf(points);
  const size = Math.sqrt(
    points.reduce((total, point) => total + inner(moved(point, middle, -1), moved(point, middle, -1)), 0) /
      points.length,
  );
  const terms = (point: Point): number[] => {
    const scaled = moved(point, middle, -1).map((value) => value / size);
    return [inner(scaled, scaled), ...scaled, 1];
  };
  const { rightSingularVectors } = new SingularValueDecomposition(new Matrix(points.map(terms)), {
    computeLeftSingularVectors: false,
  });
  const coefficients = rightSingularVectors.getColumn(rightSingularVectors.columns - 1);
  const [a, b, c] = [coefficients[0], coefficients.slice(1, -1), coefficients.at(-1)!];
  const fitted = (point: Point): number =>
    (size * inner(coefficients, terms(point))) / Math.sqrt(inner(b, b) - 4 * a * c);
  const sign = Math.sign(
    surface.reduce((total, { point, outward }) => total + inner(normalOf(fitted, point), outward), 0),
  );
  return (point) => sign * fitted(point);
}

/** Newton's method for a point on both surfaces. There, the cosine of the angle between their normals. */
export function meetingCosine(
  surface: (point: Point) => number,
  wall: (point: Point) => number,
  start: Point,
): number | undefined {
  let point = start;
  for (let pass = 0; pass < 40; pass++) {
    const [normal, wallNormal] = [normalOf(surface, point), normalOf(wall, point)];
    const [gap, wallGap, cosine] = [surface(point), wall(point), inner(normal, wallNormal)];
    if (Math.hypot(gap, wallGap) < 1e-3) return cosine;
    const limited = (value: number): number => Math.max(-2, Math.min(2, value / Math.max(1 - cosine ** 2, 1e-3)));
    point = moved(moved(point, normal, limited(cosine * wallGap - gap)), wallNormal, limited(cosine * gap - wallGap));
  }
  return undefined;
}
