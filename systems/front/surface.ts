import type { Space } from './space.js';

/**
 * Segments or triangles that know nothing of their neighbours. Corners that coincide are stored once.
 * Points have three coordinates; in 2D the third is ½. Seen from outside, a triangle's corners run anticlockwise,
 * and a segment has the inside on its left.
 */
export interface Surface {
  readonly points: Float64Array;
  /** As many numbers of points for each element as there are dimensions. */
  readonly elements: Int32Array;
}

/** One element at a time, in one piece even where it crosses a periodic face. */
export class Element {
  readonly count: number;
  readonly corners = new Float64Array(9);
  readonly center = new Float64Array(3);
  /** Outward, of length 1; zero for an element without area. */
  readonly normal = new Float64Array(3);
  area = 0;

  constructor(
    private readonly space: Space,
    private readonly surface: Surface,
  ) {
    this.count = surface.elements.length / space.dimensions;
  }

  load(element: number): void {
    const { space, corners, center, normal } = this;
    const { points, elements } = this.surface;
    const { dimensions } = space;
    for (let axis = 0; axis < 3; axis++) {
      const first = points[3 * elements[dimensions * element] + axis];
      let total = (corners[axis] = first);
      for (let corner = 1; corner < dimensions; corner++) {
        const coordinate = points[3 * elements[dimensions * element + corner] + axis];
        total += corners[3 * corner + axis] = first + space.shortest(axis, coordinate - first);
      }
      center[axis] = total / dimensions;
    }
    const ax = corners[3] - corners[0];
    const ay = corners[4] - corners[1];
    const az = corners[5] - corners[2];
    // A segment's normal is that of the strip which it sweeps along z.
    const bx = dimensions === 2 ? 0 : corners[6] - corners[0];
    const by = dimensions === 2 ? 0 : corners[7] - corners[1];
    const bz = dimensions === 2 ? 1 : corners[8] - corners[2];
    normal[0] = ay * bz - az * by;
    normal[1] = az * bx - ax * bz;
    normal[2] = ax * by - ay * bx;
    const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    const inverse = length > 1e-14 ? 1 / length : 0;
    for (let axis = 0; axis < 3; axis++) normal[axis] *= inverse;
    this.area = length / (dimensions - 1);
  }
}

/** For each point, its share of its elements' areas times their normals: the gradient of the enclosed volume. */
export function areaVectors(space: Space, surface: Surface): Float64Array {
  const { dimensions } = space;
  const vectors = new Float64Array(surface.points.length);
  const element = new Element(space, surface);
  for (let index = 0; index < element.count; index++) {
    element.load(index);
    for (let corner = 0; corner < dimensions; corner++) {
      const at = 3 * surface.elements[dimensions * index + corner];
      for (let axis = 0; axis < 3; axis++) vectors[at + axis] += (element.area * element.normal[axis]) / dimensions;
    }
  }
  return vectors;
}

/** Places, with three coordinates each, and the areas that they stand for. */
export interface Quadrature {
  readonly places: Float64Array;
  readonly areas: Float64Array;
  /** The same areas, along the outward normal. */
  readonly vectors: Float64Array;
}

/** The points and then the elements' centres, weighted to integrate quadratics exactly. */
export function quadrature(space: Space, surface: Surface): Quadrature {
  const { dimensions } = space;
  const element = new Element(space, surface);
  const pointCount = surface.points.length / 3;
  const areas = new Float64Array(pointCount + element.count);
  const places = new Float64Array(3 * areas.length);
  const vectors = new Float64Array(places.length);
  places.set(surface.points);
  const add = (sample: number, area: number): void => {
    areas[sample] += area;
    for (let axis = 0; axis < 3; axis++) vectors[3 * sample + axis] += area * element.normal[axis];
  };
  for (let index = 0; index < element.count; index++) {
    element.load(index);
    places.set(element.center, 3 * (pointCount + index));
    add(pointCount + index, (element.area * dimensions) / (dimensions + 1));
    for (let corner = 0; corner < dimensions; corner++)
      add(surface.elements[dimensions * index + corner], element.area / dimensions / (dimensions + 1));
  }
  return { places, areas, vectors };
}
