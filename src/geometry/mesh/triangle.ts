// These run for every cell, so they take offsets into the array of points and allocate nothing.

/** From the origin to the segment from p to p + e. */
function segmentSquare(px: number, py: number, pz: number, ex: number, ey: number, ez: number): number {
  const along = Math.max(0, Math.min(1, -(px * ex + py * ey + pz * ez) / (ex * ex + ey * ey + ez * ez) || 0));
  return (px + along * ex) ** 2 + (py + along * ey) ** 2 + (pz + along * ez) ** 2;
}

/** The square of the distance from a place to a triangle. */
export function triangleSquare(points: Float64Array, a: number, b: number, c: number, place: Float64Array): number {
  const px = points[a] - place[0];
  const py = points[a + 1] - place[1];
  const pz = points[a + 2] - place[2];
  const ux = points[b] - points[a];
  const uy = points[b + 1] - points[a + 1];
  const uz = points[b + 2] - points[a + 2];
  const vx = points[c] - points[a];
  const vy = points[c + 1] - points[a + 1];
  const vz = points[c + 2] - points[a + 2];
  const uu = ux * ux + uy * uy + uz * uz;
  const uv = ux * vx + uy * vy + uz * vz;
  const vv = vx * vx + vy * vy + vz * vz;
  const pu = px * ux + py * uy + pz * uz;
  const pv = px * vx + py * vy + pz * vz;
  const determinant = uu * vv - uv * uv;
  const s = (uv * pv - vv * pu) / determinant;
  const t = (uv * pu - uu * pv) / determinant;
  if (s >= 0 && t >= 0 && s + t <= 1)
    return (px + s * ux + t * vx) ** 2 + (py + s * uy + t * vy) ** 2 + (pz + s * uz + t * vz) ** 2;
  return Math.min(
    segmentSquare(px, py, pz, ux, uy, uz),
    segmentSquare(px, py, pz, vx, vy, vz),
    segmentSquare(px + ux, py + uy, pz + uz, vx - ux, vy - uy, vz - uz),
  );
}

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
