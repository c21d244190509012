/** The point of a triangle, or in 2D of a segment, that is nearest to a place. It allocates nothing. */
export class NearestPoint {
  /** That point, as weights of the corners. */
  readonly weights = new Float64Array(3);
  /** From that point to the place. */
  readonly gap = new Float64Array(3);
  private square = 0;

  constructor(private readonly dimensions: number) {}

  /** `corners` have three coordinates each, in 2D too. Returns the square of the distance. */
  find(corners: Float64Array, x: number, y: number, z: number): number {
    this.square = Infinity;
    if (this.dimensions === 2) return this.tryEdge(corners, 0, 1, x, y, z);
    const ax = corners[3] - corners[0];
    const ay = corners[4] - corners[1];
    const az = corners[5] - corners[2];
    const bx = corners[6] - corners[0];
    const by = corners[7] - corners[1];
    const bz = corners[8] - corners[2];
    const px = x - corners[0];
    const py = y - corners[1];
    const pz = z - corners[2];
    const aa = ax * ax + ay * ay + az * az;
    const ab = ax * bx + ay * by + az * bz;
    const bb = bx * bx + by * by + bz * bz;
    const ap = ax * px + ay * py + az * pz;
    const bp = bx * px + by * py + bz * pz;
    const determinant = aa * bb - ab * ab;
    const flat = determinant <= 1e-10 * aa * bb;
    const u = (bb * ap - ab * bp) / determinant;
    const v = (aa * bp - ab * ap) / determinant;
    if (flat || v < 0) this.tryEdge(corners, 0, 1, x, y, z);
    if (flat || u < 0) this.tryEdge(corners, 0, 2, x, y, z);
    if (flat || u + v > 1) this.tryEdge(corners, 1, 2, x, y, z);
    if (this.square < Infinity) return this.square;
    const { weights, gap } = this;
    weights[0] = 1 - u - v;
    weights[1] = u;
    weights[2] = v;
    gap[0] = px - u * ax - v * bx;
    gap[1] = py - u * ay - v * by;
    gap[2] = pz - u * az - v * bz;
    return gap[0] * gap[0] + gap[1] * gap[1] + gap[2] * gap[2];
  }

  private tryEdge(corners: Float64Array, from: number, to: number, x: number, y: number, z: number): number {
    const ex = corners[3 * to] - corners[3 * from];
    const ey = corners[3 * to + 1] - corners[3 * from + 1];
    const ez = corners[3 * to + 2] - corners[3 * from + 2];
    let px = x - corners[3 * from];
    let py = y - corners[3 * from + 1];
    let pz = z - corners[3 * from + 2];
    const along = px * ex + py * ey + pz * ez;
    const length = ex * ex + ey * ey + ez * ez;
    const share = along <= 0 ? 0 : along >= length ? 1 : along / length;
    px -= share * ex;
    py -= share * ey;
    pz -= share * ez;
    const square = px * px + py * py + pz * pz;
    if (square >= this.square) return this.square;
    const { weights, gap } = this;
    weights[from] = 1 - share;
    weights[to] = share;
    weights[3 - from - to] = 0;
    gap[0] = px;
    gap[1] = py;
    gap[2] = pz;
    return (this.square = square);
  }
}
