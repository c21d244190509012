import { range } from '../../../src/plugin/index.js';
import type { Bounds, Point, Shape } from '../../../src/plugin/index.js';
import { stridesOf } from '../../host/grids.js';
import { rootOf } from '../../host/union-find.js';
import { between, difference, inner, meanOf, totalOf } from '../../host/vectors.js';
import { areaVector, pointTable } from './surface.js';
import type { Surface } from './surface.js';

const orderings = (items: readonly number[]): number[][] =>
  items.length < 2
    ? [[...items]]
    : items.flatMap((first) => orderings(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));

/**
 * The shape's surface, sampled `step` apart. Cutting each cube into simplices leaves no ambiguous case, so the result
 * is always a manifold. Nothing, if the shape reaches beyond the bounds.
 */
export function contour(shape: Shape, { min, max }: Bounds, step: number): Surface | undefined {
  const counts = min.map((low, axis) => Math.ceil((max[axis] - low) / step) + 1);
  const strides = stridesOf(counts);
  const coordinatesOf = (node: number): number[] =>
    counts.map((count, axis) => Math.floor(node / strides[axis]) % count);
  const positionOf = (node: number): Point => coordinatesOf(node).map((value, axis) => min[axis] + value * step);
  const levels = Float64Array.from({ length: strides.at(-1)! * counts.at(-1)! }, (_, node) =>
    Math.max(-2 * step, Math.min(2 * step, shape.distance(positionOf(node)))),
  );
  const simplices = orderings(strides).map((path) =>
    range(path.length + 1).map((taken) => totalOf(path.slice(0, taken))),
  );
  const cube = [...new Set(simplices.flat())];
  const { points, numberOf } = pointTable();
  const elements: number[][] = [];

  const cut = (inside: number, outside: number): number =>
    numberOf(`${inside} ${outside}`, () => {
      // Staying off the nodes keeps every element's normal defined.
      const share = Math.max(1e-3, Math.min(1 - 1e-3, levels[inside] / (levels[inside] - levels[outside])));
      return between(positionOf(inside), positionOf(outside), share);
    });
  const cutSimplex = (nodes: readonly number[]): void => {
    const [inside, outside] = [true, false].map((side) => nodes.filter((node) => levels[node] < 0 === side));
    const cuts = inside.flatMap((from) => outside.map((to) => cut(from, to)));
    if (!cuts.length) return;
    const outward = difference(meanOf(outside.map(positionOf)), meanOf(inside.map(positionOf)));
    for (const element of cuts.length === 4 ? [cuts.slice(0, 3), cuts.slice(1)] : [cuts]) {
      const normal = areaVector(element.map((point) => points[point]));
      elements.push(inner(normal, outward) > 0 ? element : element.toReversed());
    }
  };

  for (let node = 0; node < levels.length; node++) {
    const coordinates = coordinatesOf(node);
    const last = coordinates.some((value, axis) => value === counts[axis] - 1);
    if (levels[node] < 0 && (last || coordinates.includes(0))) return undefined;
    if (last || cube.every((corner) => levels[node + corner] < 0 === levels[node] < 0)) continue;
    for (const simplex of simplices) cutSimplex(simplex.map((corner) => node + corner));
  }
  return { points, elements };
}

export function countPieces({ points, elements }: Surface): number {
  const parents = points.map((_, point) => point);
  for (const element of elements)
    for (const point of element) parents[rootOf(parents, point)] = rootOf(parents, element[0]);
  return parents.filter((parent, point) => parent === point).length;
}

/** The points of a single ring, in order. */
export function walkRing({ points, elements }: Surface): Point[] {
  const next = new Map(elements.map(([from, to]) => [from, to]));
  let point = 0;
  return points.map(() => points[(point = next.get(point)!)]);
}
