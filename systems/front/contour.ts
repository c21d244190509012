import type { Space } from './space.js';
import type { Surface } from './surface.js';

/** A function of three coordinates that is negative inside, and about as steep as a distance. */
export interface Level {
  value(place: Float64Array): number;
  /** Returns the value too. */
  gradient(place: Float64Array, gradient: Float64Array): number;
}

// Bit 0 of a corner's number is its x, bit 1 its y and bit 2 its z. Seen from outside, these run anticlockwise.
const cubeFaces = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];
const square = [0, 1, 3, 2];

/**
 * Draws a level's zero contour through a lattice of boxes. Lines across the faces of a box close into loops, and each
 * loop becomes a fan round a point on the contour. Unlike tetrahedra, this favours no diagonal.
 */
class Contour {
  readonly points: number[] = [];
  readonly elements: number[] = [];
  /** Boxes along each axis. */
  private readonly counts: readonly number[];
  private readonly nodes = new Map<number, number>();
  private readonly crossings = new Map<number, number>();
  private readonly seen = new Set<number>();
  private readonly waiting: number[] = [];
  /** The present box, and its corners' keys and values. */
  private readonly box = new Int32Array(3);
  private readonly keys = new Float64Array(8);
  private readonly values = new Float64Array(8);
  private readonly place = new Float64Array(3).fill(0.5);
  private readonly slope = new Float64Array(3);

  constructor(
    private readonly space: Space,
    private readonly level: Level,
    private readonly subdivisions: number,
  ) {
    this.counts = space.size.map((side, axis) => (axis < space.dimensions ? side * subdivisions : 1));
  }

  /**
   * Draws the queued boxes in their order, then whatever else of the contour is connected to them. Elements thus lie in
   * memory as their cells do, and a loop over a large front stays in the cache.
   */
  drawQueued(): void {
    const { waiting, box, counts } = this;
    for (const key of waiting) {
      box[0] = key % (counts[0] + 1);
      box[1] = Math.floor(key / (counts[0] + 1)) % (counts[1] + 1);
      box[2] = Math.floor(key / (counts[0] + 1) / (counts[1] + 1));
      this.draw();
    }
  }

  private wrap(axis: number, node: number): number {
    const count = this.counts[axis];
    return this.space.periodic[axis] && (node < 0 || node >= count) ? (node + count) % count : node;
  }

  private keyOf(x: number, y: number, z: number): number {
    return this.wrap(0, x) + (this.counts[0] + 1) * (this.wrap(1, y) + (this.counts[1] + 1) * this.wrap(2, z));
  }

  queue(x: number, y: number, z: number): void {
    const key = this.keyOf(x, y, z);
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.waiting.push(key);
  }

  /** Puts `place` halfway between two corners of the box, or on one. */
  private moveBetween(first: number, second: number): Float64Array {
    for (let axis = 0; axis < this.space.dimensions; axis++)
      this.place[axis] = (this.box[axis] + (((first >> axis) & 1) + ((second >> axis) & 1)) / 2) / this.subdivisions;
    return this.place;
  }

  private draw(): void {
    const { box, keys, values, space } = this;
    const cornerCount = 1 << space.dimensions;
    let inside = 0;
    for (let corner = 0; corner < cornerCount; corner++) {
      const key = (keys[corner] = this.keyOf(
        box[0] + (corner & 1),
        box[1] + ((corner >> 1) & 1),
        box[2] + (corner >> 2),
      ));
      let value = this.nodes.get(key);
      if (value === undefined) this.nodes.set(key, (value = this.level.value(this.moveBetween(corner, corner))));
      values[corner] = value;
      if (value < 0) inside++;
    }
    if (!inside || inside === cornerCount) return;
    const lines = new Map<number, number>();
    for (const face of space.dimensions === 2 ? [square] : cubeFaces) this.cross(face, lines);
    if (space.dimensions === 2) for (const line of lines) this.fan(line);
    else
      for (const [start] of lines) {
        const loop: number[] = [];
        for (let point = start; lines.has(point); lines.delete(loop.at(-1)!)) {
          loop.push(point);
          point = lines.get(point)!;
        }
        this.fan(loop.reverse());
      }
    this.queueNeighbors();
  }

  private queueNeighbors(): void {
    const { box, values, space } = this;
    for (let axis = 0; axis < space.dimensions; axis++) {
      for (let side = 0; side < 2; side++) {
        let signs = 0;
        for (let corner = 0; corner < 1 << space.dimensions; corner++)
          if (((corner >> axis) & 1) === side) signs |= values[corner] < 0 ? 1 : 2;
        const next = this.wrap(axis, box[axis] + 2 * side - 1);
        if (signs === 3 && next >= 0 && next < this.counts[axis])
          this.queue(axis === 0 ? next : box[0], axis === 1 ? next : box[1], axis === 2 ? next : box[2]);
      }
    }
  }

  /** Adds the lines across one face, each with the inside on its left. */
  private cross(face: readonly number[], lines: Map<number, number>): void {
    const { values } = this;
    const cuts: number[] = [];
    for (let side = 0; side < 4; side++) {
      const [from, to] = [face[side], face[(side + 1) % 4]];
      if (values[from] < 0 !== values[to] < 0) cuts.push(this.crossing(Math.min(from, to), Math.max(from, to)));
    }
    // With four cuts, the face's centre tells which pair of opposite corners is connected.
    const turn = cuts.length === 4 && this.level.value(this.moveBetween(face[0], face[2])) >= 0 ? 3 : 1;
    for (let exit = values[face[0]] < 0 ? 0 : 1; exit < cuts.length; exit += 2)
      lines.set(cuts[exit], cuts[(exit + turn) % cuts.length]);
  }

  /** The point where the contour cuts an edge, by the Illinois method. */
  private crossing(low: number, high: number): number {
    const axis = (high - low) >> 1;
    const key = 3 * this.keys[low] + axis;
    const known = this.crossings.get(key);
    if (known !== undefined) return known;
    const place = this.moveBetween(low, low);
    let [a, b] = [place[axis], place[axis] + 1 / this.subdivisions];
    let [atA, atB] = [this.values[low], this.values[high]];
    for (let pass = 0; pass < 40; pass++) {
      place[axis] = b - (atB * (b - a)) / (atB - atA);
      const value = this.level.value(place);
      if (Math.abs(value) < 1e-11) break;
      if (value < 0 === atB < 0) atA /= 2;
      else [a, atA] = [b, atB];
      [b, atB] = [place[axis], value];
    }
    this.crossings.set(key, this.addPoint());
    return this.points.length / 3 - 1;
  }

  private addPoint(): number {
    return this.points.push(this.place[0], this.place[1], this.place[2]) / 3 - 1;
  }

  /** Joins a line's ends, or a loop's sides, to their centre, which Newton's method brings onto the contour. */
  private fan(rim: readonly number[]): void {
    const { space, points, slope, subdivisions } = this;
    const { dimensions } = space;
    const place = this.moveBetween(0, 7);
    const middle = [place[0], place[1], place[2]];
    for (let axis = 0; axis < dimensions; axis++)
      for (const point of rim)
        place[axis] += space.shortest(axis, points[3 * point + axis] - middle[axis]) / rim.length;
    const reach = 0.5 / subdivisions;
    for (let pass = 0; pass < 2; pass++) {
      const value = this.level.gradient(place, slope);
      const steepness = Math.max(1e-3, Math.sqrt(slope[0] ** 2 + slope[1] ** 2 + slope[2] ** 2));
      const step = Math.max(-reach / 2, Math.min(reach / 2, value / steepness));
      for (let axis = 0; axis < dimensions; axis++) place[axis] -= (step * slope[axis]) / steepness;
    }
    const center = this.addPoint();
    if (dimensions === 2) this.elements.push(rim[0], center, center, rim[1]);
    else rim.forEach((point, side) => this.elements.push(center, point, rim[(side + 1) % rim.length]));
  }
}

/** The parts of the zero contour that pass through the cells at these coordinates, three for each cell. */
export function contour(space: Space, level: Level, subdivisions: number, cells: readonly number[]): Surface {
  const drawing = new Contour(space, level, subdivisions);
  for (let at = 0; at < cells.length; at += 3) {
    for (let box = 0; box < subdivisions ** space.dimensions; box++) {
      drawing.queue(
        cells[at] * subdivisions + (box % subdivisions),
        cells[at + 1] * subdivisions + (Math.floor(box / subdivisions) % subdivisions),
        cells[at + 2] * subdivisions + Math.floor(box / subdivisions ** 2),
      );
    }
  }
  drawing.drawQueued();
  return { points: Float64Array.from(drawing.points), elements: Int32Array.from(drawing.elements) };
}

/** A contour that cuts a cell is nearer than this to its centre. */
export const cellRadius = 0.9;
