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

/** The shape with its images across the two faces of one axis. */
function repeated(shape: Shape, bounds: Bounds, axis: number, side: number): Shape {
  // A scan that is larger than the domain is cropped to it, not laid over itself.
  const isCropped = shape.voxels && bounds.max[axis] - bounds.min[axis] > side;
  const [low, high] = isCropped ? [0, side] : [bounds.min[axis], bounds.max[axis]];
  const middle = Math.round((side - low - high) / 2 / side);
  const first = Math.max(middle - mostImages, Math.ceil((-margin - high) / side));
  const last = Math.max(first, Math.min(middle + mostImages, Math.floor((side + margin - low) / side)));
  if (!first && !last) return shape;
  const moved = [...bounds.min];
  const distanceTo = (image: number, point: Point, nearest: number): number => {
    const along = point[axis] - image * side;
    const gap = Math.max(low - along, along - high);
    if (gap > 0 && gap >= nearest) return nearest;
    for (let each = 0; each < moved.length; each++) moved[each] = each === axis ? along : point[each];
    return Math.min(nearest, Math.max(shape.distance(moved), gap > 0 ? gap : -Infinity));
  };
  return {
    voxels: shape.voxels,
    bounds: { min: bounds.min.with(axis, low + first * side), max: bounds.max.with(axis, high + last * side) },
    distance(point) {
      // After the closest image, most others are too far off to need asking.
      const closest = Math.max(first, Math.min(last, Math.round((point[axis] - (low + high) / 2) / side)));
      let nearest = distanceTo(closest, point, Infinity);
      for (let image = first; image <= last; image++)
        if (image !== closest) nearest = distanceTo(image, point, nearest);
      return nearest;
    },
  };
}

/** The shape with its images across periodic faces. */
export function wrapped(shape: Shape, size: readonly number[], periodic: readonly boolean[]): Shape {
  return size.reduce(
    (partial, side, axis) =>
      periodic[axis] && partial.bounds ? repeated(partial, partial.bounds, axis, side) : partial,
    shape,
  );
}
