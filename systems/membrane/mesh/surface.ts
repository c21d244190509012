import type { Point } from '../../../src/plugin/index.js';
import { difference, inner, meanOf, vectorProduct } from '../../host/vectors.js';

/** A closed ring of segments, or a closed mesh of triangles. Elements turn anticlockwise, seen from outside. */
export interface Surface {
  readonly points: readonly Point[];
  readonly elements: readonly (readonly number[])[];
}

/** The outward normal of a segment or a triangle, as long as the element is large. */
export function areaVector([a, b, c]: readonly Point[]): number[] {
  return c ? vectorProduct(difference(b, a), difference(c, a)).map((value) => value / 2) : [b[1] - a[1], a[0] - b[0]];
}

export const cornersOf = ({ points }: Surface, members: readonly number[]): Point[] =>
  members.map((point) => points[point]);

export const areasOf = (surface: Surface): number[] =>
  surface.elements.map((element) => Math.hypot(...areaVector(cornersOf(surface, element))));

export interface Solid {
  readonly area: number;
  readonly volume: number;
  readonly centroid: number[];
  /** Second moments about the centroid, over the volume. */
  readonly spread: number[][];
}

/** Of what the surface encloses, summed over the simplices between its elements and the mean of its points. */
export function measureSolid(surface: Surface): Solid {
  const origin = meanOf(surface.points);
  const axes = origin.length;
  const [first, second] = [origin.map(() => 0), origin.map(() => origin.map(() => 0))];
  let [area, volume] = [0, 0];
  for (const element of surface.elements) {
    const corners = cornersOf(surface, element).map((corner) => difference(corner, origin));
    const normal = areaVector(corners);
    const part = inner(normal, corners[0]) / axes;
    const sum = meanOf(corners).map((value) => value * axes);
    area += Math.hypot(...normal);
    volume += part;
    for (let a = 0; a < axes; a++) {
      first[a] += (part * sum[a]) / (axes + 1);
      for (let b = 0; b < axes; b++) {
        const products = corners.reduce((total, corner) => total + corner[a] * corner[b], sum[a] * sum[b]);
        second[a][b] += (part * products) / ((axes + 1) * (axes + 2));
      }
    }
  }
  const offset = first.map((value) => value / volume);
  return {
    area,
    volume,
    centroid: origin.map((value, axis) => value + offset[axis]),
    spread: second.map((row, a) => row.map((value, b) => value / volume - offset[a] * offset[b])),
  };
}

/** The distance between neighbours on an even surface with this area and this many points. */
export const spacingOf = (area: number, count: number, axes: number): number =>
  axes === 2 ? area / count : Math.sqrt((2 * area) / (Math.sqrt(3) * count));

/**
 * Where the surface can fold. In 2D: a point between its two neighbours. In 3D: an edge a b, then the far corners of
 * the triangles a b c and b a d.
 */
export function hingesOf({ points, elements }: Surface): number[][] {
  if (points[0].length === 2) return elements.map(([a, b]) => [a, b, elements[b][1]]);
  const turns = elements.flatMap((corners) =>
    corners.map((a, at) => [a, corners[(at + 1) % 3], corners[(at + 2) % 3]]),
  );
  const apexes = new Map(turns.map(([a, b, c]) => [a * points.length + b, c]));
  return turns.filter(([a, b]) => a < b).map(([a, b, c]) => [a, b, c, apexes.get(b * points.length + a)!]);
}

/** Numbers points as they are asked for, and makes each only once. */
export function pointTable(): { points: Point[]; numberOf(key: string, make: () => Point): number } {
  const [points, numbers] = [[] as Point[], new Map<string, number>()];
  return {
    points,
    numberOf(key, make) {
      if (!numbers.has(key)) numbers.set(key, points.push(make()) - 1);
      return numbers.get(key)!;
    },
  };
}
