/** Points with three coordinates each, and three numbers of points for each triangle. */
export interface Triangles {
  readonly points: Float64Array;
  readonly elements: Int32Array;
}

export function extentOf(points: Float64Array): { min: number[]; max: number[] } {
  const [min, max] = [Infinity, -Infinity].map((far) => [far, far, far]);
  for (let index = 0; index < points.length; index++) {
    min[index % 3] = Math.min(min[index % 3], points[index]);
    max[index % 3] = Math.max(max[index % 3], points[index]);
  }
  return { min, max };
}

/** Corners this close, as a share of the mesh's size, are one point. Binary STL has seven digits. */
const resolution = 2 ** 21;

/** Joins the corners that coincide, and drops the triangles that collapse. */
export function weld(corners: Float64Array): Triangles {
  const { min, max } = extentOf(corners);
  const step = Math.max(...max.map((value, axis) => value - min[axis])) / resolution || 1;
  const count = corners.length / 3;
  const [points, keys] = [new Float64Array(corners.length), new Int32Array(corners.length + 3)];
  // A hash table in a flat array, as a Map of millions of strings takes gigabytes.
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * count))).fill(-1);
  let found = 0;
  const pointAt = (corner: number): number => {
    let slot = 0;
    for (let axis = 0; axis < 3; axis++) {
      keys[3 * found + axis] = Math.round((corners[3 * corner + axis] - min[axis]) / step);
      slot = Math.imul(slot ^ keys[3 * found + axis], 0x9e3779b1);
      slot ^= slot >>> 15;
    }
    for (; table[(slot &= table.length - 1)] >= 0; slot++) {
      const [a, b] = [3 * table[slot], 3 * found];
      if (keys[a] === keys[b] && keys[a + 1] === keys[b + 1] && keys[a + 2] === keys[b + 2]) return table[slot];
    }
    points.set(corners.subarray(3 * corner, 3 * corner + 3), 3 * found);
    return (table[slot] = found++);
  };
  const elements = new Int32Array(count);
  let kept = 0;
  for (let corner = 0; corner < count; corner += 3) {
    const [a, b, c] = [pointAt(corner), pointAt(corner + 1), pointAt(corner + 2)];
    if (a !== b && b !== c && c !== a) elements.set([a, b, c], 3 * kept++);
  }
  return { points: points.slice(0, 3 * found), elements: elements.slice(0, 3 * kept) };
}

export interface Rims {
  /** The edges with an odd number of triangles, as pairs of points in the direction of their triangle. */
  readonly edges: readonly (readonly [number, number])[];
  /** Whether neighbouring triangles agree on which side is out. */
  readonly oriented: boolean;
}

export function findRims({ points, elements }: Triangles): Rims {
  const count = points.length / 3;
  const keys = new Float64Array(elements.length);
  for (let corner = 0; corner < keys.length; corner++) {
    const [from, to] = [elements[corner], elements[corner % 3 === 2 ? corner - 2 : corner + 1]];
    keys[corner] = 2 * (Math.min(from, to) * count + Math.max(from, to)) + Number(from > to);
  }
  keys.sort();
  const edges: [number, number][] = [];
  let oriented = true;
  for (let index = 0; index < keys.length;) {
    const edge = Math.floor(keys[index] / 2);
    let balance = 0;
    for (; Math.floor(keys[index] / 2) === edge; index++) balance += keys[index] === 2 * edge ? 1 : -1;
    const [low, high] = [Math.floor(edge / count), edge % count];
    if (balance % 2) edges.push(balance > 0 ? [low, high] : [high, low]);
    oriented &&= Math.abs(balance) < 2;
  }
  return { edges, oriented };
}

/** Closes each hole with a fan of triangles from the middle of its rim. The new triangles come last. */
export function capHoles(mesh: Triangles, { edges }: Rims): Triangles {
  if (!edges.length) return mesh;
  const count = mesh.points.length / 3;
  const parents = Int32Array.from({ length: count }, (_, point) => point);
  const rootOf = (point: number): number => {
    while (parents[point] !== point) point = parents[point] = parents[parents[point]];
    return point;
  };
  for (const [from, to] of edges) parents[rootOf(from)] = rootOf(to);
  const holes = new Map<number, (readonly [number, number])[]>();
  for (const edge of edges) {
    if (!holes.has(rootOf(edge[0]))) holes.set(rootOf(edge[0]), []);
    holes.get(rootOf(edge[0]))!.push(edge);
  }
  const points = new Float64Array(3 * (count + holes.size));
  const elements = new Int32Array(mesh.elements.length + 3 * edges.length);
  points.set(mesh.points);
  elements.set(mesh.elements);
  let [middle, triangle] = [count, mesh.elements.length / 3];
  for (const rim of holes.values()) {
    for (const [from, to] of rim) {
      for (let axis = 0; axis < 3; axis++)
        points[3 * middle + axis] += (points[3 * from + axis] + points[3 * to + axis]) / (2 * rim.length);
      elements.set([to, from, middle], 3 * triangle++);
    }
    middle++;
  }
  return { points, elements };
}

/**
 * The area of the fans that `capHoles` added from this triangle on. The two sides of a crack face opposite ways,
 * and cancel.
 */
export function cappedArea({ points, elements }: Triangles, first: number): number {
  const normals = new Map<number, number[]>();
  for (let corner = 3 * first; corner < elements.length; corner += 3) {
    const side = (end: number, axis: number): number =>
      points[3 * elements[corner + end] + (axis % 3)] - points[3 * elements[corner] + (axis % 3)];
    const add = (sum: number, axis: number): number =>
      sum + side(1, axis + 1) * side(2, axis + 2) - side(1, axis + 2) * side(2, axis + 1);
    normals.set(elements[corner + 2], (normals.get(elements[corner + 2]) ?? [0, 0, 0]).map(add));
  }
  return [...normals.values()].reduce((area, normal) => area + Math.hypot(...normal) / 2, 0);
}
