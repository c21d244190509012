// These run for every row of cells, so they take offsets into the array of points.

/** Twice the area between an edge and the line along x through (y, z), as seen along that line. */
const swept = (points: Float64Array, a: number, b: number, y: number, z: number): number =>
  (points[a + 1] - y) * (points[b + 2] - z) - (points[a + 2] - z) * (points[b + 1] - y);

/** A line that hits an edge exactly counts as moved a little, so that just one of the edge's triangles has it. */
const sideOf = (area: number, points: Float64Array, a: number, b: number): number =>
  Math.sign(area || points[a + 2] - points[b + 2] || points[b + 1] - points[a + 1]);

export interface Crossing {
  readonly x: number;
  /** 1 where the triangle faces along x, −1 where it faces against it. */
  readonly facing: number;
}

/** Where the line along x through (y, z) crosses a triangle. */
export function crossing(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  y: number,
  z: number,
): Crossing | undefined {
  const opposite = swept(points, b, c, y, z);
  const second = swept(points, c, a, y, z);
  const third = swept(points, a, b, y, z);
  const facing = sideOf(opposite, points, b, c);
  if (!facing || facing !== sideOf(second, points, c, a) || facing !== sideOf(third, points, a, b)) return undefined;
  const shift = (second * (points[b] - points[a]) + third * (points[c] - points[a])) / (opposite + second + third);
  return { x: points[a] + (shift || 0), facing };
}
