import type { Point } from './shape.js';

export const dot = (a: Point, b: Point): number => a.reduce((sum, value, axis) => sum + value * b[axis], 0);

export const moved = (point: Point, direction: Point, by: number): Point =>
  point.map((value, axis) => value + by * direction[axis]);

export const unit = (vector: Point): Point => vector.map((value) => value / Math.hypot(...vector));
