import { axesIn } from '../protocol.js';
import type { Plane } from '../protocol.js';

type Point = readonly number[];

/** Along a side of a square domain. A patch holds one streamline at most. */
const [arrowsAcross, patchesAcross2D, patchesAcross3D] = [24, 70, 30];
const [fewestPoints, mostPoints] = [14, 1000];
const patchBase = 2 ** 16;
/** Slower flow, as a share of the fastest, is round-off. */
const stagnant = 1e-5;

const moved = (point: Point, direction: Point, distance: number): number[] =>
  point.map((value, axis) => value + distance * direction[axis]);

const patchOf = (point: Point, size: number): number =>
  point.reduce((key, value) => key * patchBase + Math.floor(value / size), 0);

/** Pictures of a velocity field, as segments in cells. */
export class FlowLines {
  readonly fastest: number;
  /** Of a square as large as the domain's largest face. */
  private readonly side: number;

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
    const [longest, second] = cells.toSorted((a, b) => b - a);
    this.side = Math.sqrt(longest * second);
  }

  /** The longest stands for `fastest`. */
  arrows(planes: readonly Plane[]): Float32Array {
    const spacing = Math.max(1, (this.side / arrowsAcross) * (this.cells.length / 2));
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

  /** They start on the planes, a patch away from any other line, and end in a patch that another has taken. */
  streamlines(planes: readonly Plane[]): Float32Array {
    const axes = this.cells.length;
    const size = this.side / (axes === 2 ? patchesAcross2D : patchesAcross3D);
    const around = this.cells.reduce<number[]>(
      (keys) => keys.flatMap((key) => [-1, 0, 1].map((by) => key * patchBase + by)),
      [0],
    );
    const taken = new Set<number>();
    const segments: number[] = [];
    for (const plane of planes) {
      for (const seed of this.seeds(plane, size)) {
        const home = patchOf(seed, size);
        if (around.some((offset) => taken.has(home + offset))) continue;
        const own = new Set([home]);
        const isTaken = (patch: number): boolean => taken.has(patch) || own.size === own.add(patch).size;
        const [behind, ahead] = [-1, 1].map((sense) => this.trace(seed, sense, size, isTaken));
        const path = [...behind.reverse(), seed, ...ahead];
        if (path.length < fewestPoints) continue;
        for (const patch of own) taken.add(patch);
        for (let point = 1; point < path.length; point++) segments.push(...path[point - 1], ...path[point]);
        const middle = path.length >> 1;
        segments.push(...this.head(path[middle], moved(path[middle], path[middle - 1], -1), 4 - axes, plane));
      }
    }
    return Float32Array.from(segments);
  }

  /** By the midpoint rule, in steps of equal length. A line that meets itself ends too. */
  private trace(seed: Point, sense: number, size: number, isTaken: (patch: number) => boolean): Point[] {
    const step = (sense * size) / 2;
    const path: Point[] = [];
    for (let point = seed, last = patchOf(seed, size); path.length < mostPoints;) {
      const start = this.direction(point);
      const middle = start && this.direction(moved(point, start, step / 2));
      if (!middle || start.reduce((sum, value, axis) => sum + value * middle[axis], 0) < 0.5) break;
      point = moved(point, middle, step);
      const patch = patchOf(point, size);
      if (!this.at(point) || (patch !== last && isTaken(patch))) break;
      last = patch;
      path.push(point);
    }
    return path;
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
