import type { Bounds, Point, Shape } from './shape.js';

type Pick = (...values: number[]) => number;

function merge(all: readonly Bounds[], lower: Pick, upper: Pick): Bounds {
  const corner = (side: 'min' | 'max', pick: Pick): Point =>
    all[0][side].map((_, axis) => pick(...all.map((bounds) => bounds[side][axis])));
  return { min: corner('min', lower), max: corner('max', upper) };
}

const boundsOf = (parts: readonly Shape[]): Bounds[] => parts.flatMap(({ bounds }) => bounds ?? []);
const anyVoxels = (parts: readonly Shape[]): boolean => parts.some(({ voxels }) => voxels);

export function union(parts: readonly Shape[]): Shape {
  const bounds = boundsOf(parts);
  return {
    distance: (point) => parts.reduce((nearest, part) => Math.min(nearest, part.distance(point)), Infinity),
    bounds: bounds.length === parts.length ? merge(bounds, Math.min, Math.max) : undefined,
    voxels: anyVoxels(parts),
  };
}

export function intersection(parts: readonly Shape[]): Shape {
  const bounds = boundsOf(parts);
  return {
    distance: (point) => parts.reduce((furthest, part) => Math.max(furthest, part.distance(point)), -Infinity),
    bounds: bounds.length ? merge(bounds, Math.max, Math.min) : undefined,
    voxels: anyVoxels(parts),
  };
}

/** The first part without the others. */
export function difference([first, ...others]: readonly Shape[]): Shape {
  return intersection([
    first,
    ...others.map((part) => ({ distance: (point: Point) => -part.distance(point), voxels: part.voxels })),
  ]);
}

/** How far beyond the domain an image of a shape still matters. */
const margin = 8;
const mostImages = 4;

/** The shape with its images across periodic faces. */
export function wrapped(shape: Shape, size: readonly number[], periodic: readonly boolean[]): Shape {
  return size.reduce((partial, side, axis) => {
    const { bounds } = partial;
    if (!periodic[axis] || !bounds) return partial;
    const middle = Math.round((side - bounds.min[axis] - bounds.max[axis]) / 2 / side);
    const first = Math.max(middle - mostImages, Math.ceil((-margin - bounds.max[axis]) / side));
    const last = Math.min(middle + mostImages, Math.floor((side + margin - bounds.min[axis]) / side));
    const shift = (point: Point, by: number): Point => point.map((value, each) => (each === axis ? value + by : value));
    const images = Array.from({ length: Math.max(1, last - first + 1) }, (_, image): Shape => {
      const by = (first + image) * side;
      if (!by) return partial;
      return {
        ...partial,
        distance: (point) => partial.distance(shift(point, -by)),
        bounds: { min: shift(bounds.min, by), max: shift(bounds.max, by) },
      };
    });
    return images.length > 1 ? union(images) : images[0];
  }, shape);
}
