import type { Plane } from '../protocol.js';

type Point = readonly number[];

/** Arrows, or streamlines side by side, along the longest side of the domain. */
const [arrowsAcross, linesAcross2D, linesAcross3D] = [30, 44, 14];
/** Slower flow, as a share of the fastest, is round-off. */
const stagnant = 1e-5;

const moved = (point: Point, direction: Point, distance: number): number[] =>
  point.map((value, axis) => value + distance * direction[axis]);

/** The two axes that lie in a plane. */
export const axesIn = ({ axis }: Plane): number[] => [0, 1, 2].filter((each) => each !== axis);

/** Pictures of a velocity field, as segments in cells. */
export class FlowLines {
  readonly fastest: number;
  private readonly longestSide: number;

  constructor(
    private readonly velocity: ArrayLike<number>,
    private readonly cells: readonly number[],
    private readonly closed?: Uint8Array,
  ) {
    let most = 0;
    for (let first = 0; first < velocity.length; first += cells.length) {
      let square = 0;
      for (let axis = 0; axis < cells.length; axis++) square += velocity[first + axis] ** 2;
      if (square > most) most = square;
    }
    this.fastest = Math.sqrt(most);
    this.longestSide = Math.max(...cells);
  }

  /** The longest stands for `fastest`. */
  arrows(planes: readonly Plane[]): Float32Array {
    const spacing = Math.max(1, (this.longestSide / arrowsAcross) * (this.cells.length - 1));
    const segments = planes.flatMap((plane) =>
      this.seeds(plane, spacing).flatMap((seed) => {
        const arrow = this.at(seed)?.map((value) => (0.9 * spacing * value) / this.fastest);
        if (!arrow || !(Math.hypot(...arrow) > 0.02 * spacing)) return [];
        const tip = moved(seed, arrow, 0.5);
        return [...moved(seed, arrow, -0.5), ...tip, ...this.head(tip, arrow, 0.35, plane)];
      }),
    );
    return Float32Array.from(segments);
  }

  /** They start on the planes, and end where they would crowd another. */
  streamlines(planes: readonly Plane[]): Float32Array {
    const spacing = this.longestSide / (this.cells.length === 2 ? linesAcross2D : linesAcross3D);
    const taken = new Set<number>();
    const segments: number[] = [];
    for (const plane of planes) {
      for (const seed of this.seeds(plane, spacing)) {
        if (taken.has(this.patch(seed, spacing))) continue;
        const [behind, ahead] = [-1, 1].map((sense) => this.trace(seed, sense, spacing, taken));
        const path = [...behind.reverse(), seed, ...ahead];
        if (path.length < 16) continue;
        for (let point = 1; point < path.length; point++) segments.push(...path[point - 1], ...path[point]);
        const middle = path.length >> 1;
        segments.push(...this.head(path[middle], moved(path[middle], path[middle - 1], -1), 2, plane));
      }
    }
    return Float32Array.from(segments);
  }

  /** By the midpoint rule, in steps of equal length. */
  private trace(seed: Point, sense: number, spacing: number, taken: Set<number>): Point[] {
    const step = (sense * spacing) / 6;
    const path: Point[] = [];
    for (let point = seed, last = this.patch(seed, spacing); path.length < 1000;) {
      const start = this.direction(point);
      const middle = start && this.direction(moved(point, start, step / 2));
      if (!middle || start.reduce((sum, value, axis) => sum + value * middle[axis], 0) < 0.5) break;
      point = moved(point, middle, step);
      const patch = this.patch(point, spacing);
      if (!this.at(point) || (patch !== last && taken.has(patch))) break;
      taken.add(last).add((last = patch));
      path.push(point);
    }
    return path;
  }

  private patch(point: Point, spacing: number): number {
    return point.reduce((key, value) => key * 256 + Math.floor(value / spacing), 0);
  }

  private direction(point: Point): number[] | undefined {
    const velocity = this.at(point);
    const speed = velocity ? Math.hypot(...velocity) : 0;
    return speed > stagnant * this.fastest ? velocity!.map((value) => value / speed) : undefined;
  }

  /** Two barbs, spread within the plane. */
  private head(tip: Point, shaft: Point, share: number, plane: Plane): number[] {
    const [first, second] = axesIn(plane);
    const across = tip.map((_, axis) => (axis === first ? -shaft[second] : axis === second ? shaft[first] : 0));
    return [-0.45, 0.45].flatMap((side) => [...tip, ...moved(moved(tip, shaft, -share), across, side * share)]);
  }

  private seeds(plane: Plane, spacing: number): Point[] {
    const [first, second] = axesIn(plane);
    const [columns, rows] = [first, second].map((axis) => Math.max(1, Math.round(this.cells[axis] / spacing)));
    return Array.from({ length: columns * rows }, (_, seed) => {
      const point = this.cells.map(() => plane.index + 0.5);
      point[first] = (((seed % columns) + 0.5) * this.cells[first]) / columns;
      point[second] = ((Math.floor(seed / columns) + 0.5) * this.cells[second]) / rows;
      return point;
    });
  }

  /** Linear interpolation. Nothing outside the domain or in a solid. */
  private at(point: Point): number[] | undefined {
    const { cells, velocity, closed } = this;
    const axes = cells.length;
    if (point.some((value, axis) => !(value >= 0 && value < cells[axis]))) return undefined;
    if (closed?.[point.reduceRight((index, value, axis) => index * cells[axis] + Math.floor(value), 0)])
      return undefined;
    const result = point.map(() => 0);
    for (let corner = 0; corner < 2 ** axes; corner++) {
      let [index, weight] = [0, 1];
      for (let axis = axes - 1; axis >= 0; axis--) {
        const cell = Math.floor(point[axis] - 0.5) + ((corner >> axis) & 1);
        weight *= 1 - Math.abs(cell + 0.5 - point[axis]);
        index = index * cells[axis] + Math.max(0, Math.min(cells[axis] - 1, cell));
      }
      for (let axis = 0; axis < axes; axis++) result[axis] += weight * velocity[index * axes + axis];
    }
    return result;
  }
}
