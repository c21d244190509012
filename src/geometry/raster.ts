import { overlapOf } from '../engine/index.js';
import type { Grid } from '../engine/index.js';
import type { Point, Shape } from './shape.js';

/** Visits this rank's cells in and near a shape's bounds, with their centres. The centre's array is reused. */
export function forEachCellNear(
  grid: Grid,
  shape: Shape,
  margin: number,
  visit: (index: number, center: Point) => void,
): void {
  const first = grid.size.map((_, axis) => Math.max(0, Math.floor((shape.bounds?.min[axis] ?? -Infinity) - margin)));
  const last = grid.size.map((side, axis) => Math.min(side, Math.ceil((shape.bounds?.max[axis] ?? Infinity) + margin)));
  const center = grid.size.map(() => 0);
  grid.forEachCell(
    (index, coordinates) => {
      for (let axis = 0; axis < center.length; axis++) center[axis] = coordinates[axis] + 0.5;
      visit(index, center);
    },
    overlapOf(grid.block, { first, size: last.map((value, axis) => value - first[axis]) }),
  );
}

const subdivisions = 4;

/** The share of the cell with this centre that lies inside the shape. */
export function coverage(shape: Shape, center: Point): number {
  const distance = shape.distance(center);
  if (shape.voxels || Math.abs(distance) > 1) return distance < 0 ? 1 : 0;
  const samples = subdivisions ** center.length;
  const point = [...center];
  let total = 0;
  for (let sample = 0; sample < samples; sample++) {
    for (let axis = 0; axis < center.length; axis++) {
      point[axis] =
        center[axis] - 0.5 + ((Math.floor(sample / subdivisions ** axis) % subdivisions) + 0.5) / subdivisions;
    }
    total += Math.max(0, Math.min(1, 0.5 - shape.distance(point) * subdivisions));
  }
  return total / samples;
}
