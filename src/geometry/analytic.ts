import type { Point, Shape } from './shape.js';

function length(a: Point, b: Point): number {
  let square = 0;
  for (let axis = 0; axis < a.length; axis++) square += (a[axis] - b[axis]) ** 2;
  return Math.sqrt(square);
}

const boundsAround = (center: Point, radii: Point): Shape['bounds'] => ({
  min: center.map((value, axis) => value - radii[axis]),
  max: center.map((value, axis) => value + radii[axis]),
});

export function sphere(center: Point, radius: number): Shape {
  return {
    distance: (point) => length(point, center) - radius,
    bounds: boundsAround(
      center,
      center.map(() => radius),
    ),
  };
}

export function ellipsoid(center: Point, radii: Point): Shape {
  return {
    bounds: boundsAround(center, radii),
    distance(point) {
      let [level, slope] = [0, 0];
      for (let axis = 0; axis < center.length; axis++) {
        const scaled = ((point[axis] - center[axis]) / radii[axis]) ** 2;
        level += scaled;
        slope += scaled / radii[axis] ** 2;
      }
      // The scaled radius less 1, over the length of its gradient.
      return slope ? (level - Math.sqrt(level)) / Math.sqrt(slope) : -Math.min(...radii);
    },
  };
}

export function box(min: Point, max: Point): Shape {
  return {
    bounds: { min, max },
    distance(point) {
      let [outside, nearest] = [0, -Infinity];
      for (let axis = 0; axis < min.length; axis++) {
        const gap = Math.max(min[axis] - point[axis], point[axis] - max[axis]);
        if (gap > 0) outside += gap * gap;
        nearest = Math.max(nearest, gap);
      }
      return outside ? Math.sqrt(outside) : nearest;
    },
  };
}

/** With flat ends. In two dimensions it is a strip. */
export function cylinder(from: Point, to: Point, radius: number): Shape {
  const height = length(from, to);
  const direction = from.map((value, axis) => (to[axis] - value) / height);
  const reach = direction.map(
    (part) => Math.abs((part * height) / 2) + radius * Math.sqrt(Math.max(0, 1 - part * part)),
  );
  return {
    bounds: boundsAround(
      from.map((value, axis) => (value + to[axis]) / 2),
      reach,
    ),
    distance(point) {
      let along = 0;
      for (let axis = 0; axis < from.length; axis++) along += (point[axis] - from[axis]) * direction[axis];
      const side = Math.sqrt(Math.max(0, length(point, from) ** 2 - along ** 2)) - radius;
      const end = Math.max(-along, along - height);
      return side > 0 && end > 0 ? Math.hypot(side, end) : Math.max(side, end);
    },
  };
}

/** Where a function is negative. Dividing by its slope makes it a distance near the surface. */
export function implicit(level: (point: Point) => number): Shape {
  const step = 1e-3;
  return {
    distance(point) {
      const value = level(point);
      const moved = [...point];
      let slope = 0;
      for (let axis = 0; axis < point.length; axis++) {
        moved[axis] += step;
        slope += ((level(moved) - value) / step) ** 2;
        moved[axis] = point[axis];
      }
      return value && value / Math.max(Math.sqrt(slope), Math.abs(value) * 1e-6);
    },
  };
}
