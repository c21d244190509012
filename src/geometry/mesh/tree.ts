import { NearestPoint } from './nearest-point.js';
import type { Triangles } from './topology.js';
import { crossing } from './crossing.js';
import type { Crossing } from './crossing.js';

const leafSize = 4;

/** Reorders a range so that no key before `middle` is greater than one after it (Hoare's selection). */
function partition(order: Int32Array, keys: Float32Array, first: number, last: number, middle: number): void {
  while (first < last) {
    const pivot = keys[order[middle]];
    let [low, high] = [first, last];
    while (low <= high) {
      while (keys[order[low]] < pivot) low++;
      while (keys[order[high]] > pivot) high--;
      if (low > high) break;
      const moved = order[low];
      order[low++] = order[high];
      order[high--] = moved;
    }
    if (high < middle) first = low;
    if (middle < low) last = high;
  }
}

/** Nested boxes around triangles. Node n has the children 2n and 2n + 1, each with half of its triangles. */
export class TriangleTree {
  private readonly points: Float64Array;
  /** Offsets into `points`, three for each triangle, in the order of the leaves. */
  private readonly corners: Int32Array;
  private readonly boxes: Float64Array;
  private readonly leaves: number;
  private readonly place = new Float64Array(3);
  private readonly triangle = new Float64Array(9);
  private readonly nearestPoint = new NearestPoint(3);

  constructor({ points, elements }: Triangles) {
    const count = elements.length / 3;
    this.points = points;
    this.leaves = 2 ** Math.max(0, Math.ceil(Math.log2(count / leafSize)));
    this.corners = new Int32Array(elements.length);
    this.boxes = new Float64Array(12 * this.leaves);
    const order = new Int32Array(count).map((_, triangle) => triangle);
    const centers = [0, 1, 2].map((axis) => {
      const at = (corner: number): number => points[3 * elements[corner] + axis];
      return new Float32Array(count).map((_, each) => at(3 * each) + at(3 * each + 1) + at(3 * each + 2));
    });
    for (let span = this.leaves; span > 1; span /= 2) {
      for (let leaf = 0; leaf < this.leaves; leaf += span) {
        const [first, end] = [this.start(leaf), this.start(leaf + span)];
        const spreads = centers.map((keys) => spread(order, keys, first, end));
        partition(order, centers[spreads.indexOf(Math.max(...spreads))], first, end - 1, this.start(leaf + span / 2));
      }
    }
    for (let corner = 0; corner < elements.length; corner++)
      this.corners[corner] = 3 * elements[3 * order[Math.floor(corner / 3)] + (corner % 3)];
    for (let node = 2 * this.leaves - 1; node > 0; node--) for (let axis = 0; axis < 3; axis++) this.fit(node, axis);
  }

  /** The distance to the nearest triangle, or `reach` if that is less. */
  distance(x: number, y: number, z: number, reach: number): number {
    const { place } = this;
    place[0] = x;
    place[1] = y;
    place[2] = z;
    return this.boxSquare(1) < reach * reach ? Math.sqrt(this.nearest(1, reach * reach)) : reach;
  }

  /** Where the line along x through (y, z) crosses the surface. */
  crossings(y: number, z: number, node = 1, found: Crossing[] = []): Crossing[] {
    const { boxes, corners, leaves } = this;
    const box = 6 * node;
    if (y < boxes[box + 1] || y > boxes[box + 4] || z < boxes[box + 2] || z > boxes[box + 5]) return found;
    if (node < leaves) return this.crossings(y, z, 2 * node + 1, this.crossings(y, z, 2 * node, found));
    for (let at = 3 * this.start(node - leaves), end = 3 * this.start(node - leaves + 1); at < end; at += 3) {
      const hit = crossing(this.points, corners[at], corners[at + 1], corners[at + 2], y, z);
      if (hit) found.push(hit);
    }
    return found;
  }

  /** A leaf's first triangle. */
  private start(leaf: number): number {
    return Math.floor((leaf * (this.corners.length / 3)) / this.leaves);
  }

  private fit(node: number, axis: number): void {
    const { boxes, leaves } = this;
    let low = Infinity;
    let high = -Infinity;
    if (node < leaves) {
      low = Math.min(boxes[12 * node + axis], boxes[12 * node + 6 + axis]);
      high = Math.max(boxes[12 * node + 3 + axis], boxes[12 * node + 9 + axis]);
    } else {
      for (let at = 3 * this.start(node - leaves), end = 3 * this.start(node - leaves + 1); at < end; at++) {
        low = Math.min(low, this.points[this.corners[at] + axis]);
        high = Math.max(high, this.points[this.corners[at] + axis]);
      }
    }
    boxes[6 * node + axis] = low;
    boxes[6 * node + 3 + axis] = high;
  }

  private boxSquare(node: number): number {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = this.boxes[6 * node + axis] - this.place[axis];
      const above = this.place[axis] - this.boxes[6 * node + 3 + axis];
      square += below > 0 ? below * below : above > 0 ? above * above : 0;
    }
    return square;
  }

  private nearest(node: number, best: number): number {
    const { points, corners, leaves, triangle, place } = this;
    if (node >= leaves) {
      for (let at = 3 * this.start(node - leaves), end = 3 * this.start(node - leaves + 1); at < end; at += 3) {
        for (let corner = 0; corner < 3; corner++)
          for (let axis = 0; axis < 3; axis++) triangle[3 * corner + axis] = points[corners[at + corner] + axis];
        best = Math.min(best, this.nearestPoint.find(triangle, place[0], place[1], place[2]));
      }
      return best;
    }
    const left = this.boxSquare(2 * node);
    const right = this.boxSquare(2 * node + 1);
    const nearer = left < right ? 2 * node : 2 * node + 1;
    if (Math.min(left, right) < best) best = this.nearest(nearer, best);
    return Math.max(left, right) < best ? this.nearest(nearer ^ 1, best) : best;
  }
}

function spread(order: Int32Array, keys: Float32Array, first: number, end: number): number {
  let low = Infinity;
  let high = -Infinity;
  // A few dozen samples choose the axis as well as all would.
  for (let at = first, stride = Math.ceil((end - first) / 32); at < end; at += stride) {
    low = Math.min(low, keys[order[at]]);
    high = Math.max(high, keys[order[at]]);
  }
  return high - low;
}
