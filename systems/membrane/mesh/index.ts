import { redCellSurface } from '../../../src/plugin/index.js';
import type { Context, Point, ShapeDescription } from '../../../src/plugin/index.js';
import { contour, countPieces, walkRing } from './contour.js';
import { remesh } from './remesh.js';
import { circle, geodesicSphere, resample } from './round.js';
import { measureSolid, spacingOf } from './surface.js';
import type { Surface } from './surface.js';

/** In cells, by the number of axes. Points further apart let fluid through; closer ones add nothing. */
const usualSpacing = (axes: number): number => (axes === 2 ? 0.75 : 1);
const fineRing = 8192;

/** For a shape that is a deformed sphere: the place of each of the unit sphere's points. */
function sphereMapOf(description: ShapeDescription): ((direction: Point) => Point) | undefined {
  if (description.type === 'red-cell')
    return redCellSurface(description.center.numbers, description.radius.number, description.axis.numbers);
  if (description.type !== 'sphere' && description.type !== 'ellipsoid') return undefined;
  const center = description.center.numbers;
  const radii = description.type === 'sphere' ? center.map(() => description.radius.number) : description.radii.numbers;
  return (direction) => center.map((value, axis) => value + radii[axis] * direction[axis]);
}

/** An even surface on a shape, in cells, with `count` points or about as many. */
export async function meshShape(context: Context, description: ShapeDescription, count?: number): Promise<Surface> {
  const { size, dimensions: axes } = context.grid;
  const shape = await context.shape(description, { wrap: false });
  const bounds = shape.bounds ?? { min: size.map(() => 0), max: size };
  const extents = bounds.max.map((value, axis) => value - bounds.min[axis]);
  if (extents.some((extent, axis) => extent > size[axis]))
    context.fail(
      description,
      'a membrane must fit into the domain, and this shape does not. Check its size and units.',
    );
  const countOn = (rough: Surface): number =>
    count ?? Math.max(12, Math.ceil((spacingOf(measureSolid(rough).area, 1, axes) / usualSpacing(axes)) ** (axes - 1)));

  const map = sphereMapOf(description);
  if (map) {
    const mapped = ({ points, elements }: Surface): Surface => ({ points: points.map(map), elements });
    const rough = mapped(axes === 2 ? circle(fineRing) : geodesicSphere(4));
    if (axes === 2) return resample(rough.points, countOn(rough));
    return mapped(geodesicSphere(Math.max(1, Math.round(Math.sqrt((countOn(rough) - 2) / 10)))));
  }

  const step = axes === 2 ? 0.25 : 1;
  const widened = { min: bounds.min.map((value) => value - 0.6 * step), max: bounds.max.map((value) => value + step) };
  const rough = extents.every((extent) => extent > 0) ? contour(shape, widened, step) : { points: [], elements: [] };
  if (!rough)
    return context.fail(description, 'a membrane is closed, but this shape reaches a face. Keep it inside the domain.');
  const pieces = countPieces(rough);
  if (!pieces)
    context.fail(description, 'the shape covers no cell, so it has no surface. Check its position and units.');
  if (pieces > 1)
    context.fail(
      description,
      `a membrane is one surface, but this shape has ${pieces}. Give each an entity of its own.`,
    );
  if (axes === 2) return resample(walkRing(rough), countOn(rough));
  return remesh(rough, shape, spacingOf(measureSolid(rough).area, countOn(rough), axes));
}
