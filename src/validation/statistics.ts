export const total = (values: Iterable<number>): number => [...values].reduce((sum, value) => sum + value, 0);
export const mean = (values: readonly number[]): number => total(values) / values.length;

/** The slope of the straight line that fits best. */
export function slopeOf(points: readonly (readonly number[])[]): number {
  const [x, y] = [0, 1].map((axis) => mean(points.map((point) => point[axis])));
  return mean(points.map(([a, b]) => (a - x) * (b - y))) / mean(points.map(([a]) => (a - x) ** 2));
}
