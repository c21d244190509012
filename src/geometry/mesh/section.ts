import type { Triangles } from './topology.js';

/** Points with two coordinates each, and two numbers of points for each segment. */
export type Segments = Triangles;

/** Numbers the points of an outline as they are first used. */
function outline(): { add(key: number, place: () => number[]): void; finish(): Segments } {
  const [numbers, points, elements] = [new Map<number, number>(), [] as number[], [] as number[]];
  return {
    add(key, place) {
      if (!numbers.has(key)) numbers.set(key, points.push(...place()) / 2 - 1);
      elements.push(numbers.get(key)!);
    },
    finish: () => ({ points: Float64Array.from(points), elements: Int32Array.from(elements) }),
  };
}

/** Where the plane at this z cuts the triangles. Around outward triangles the segments run anticlockwise. */
export function cut({ points, elements }: Triangles, z: number): Segments {
  const segments = outline();
  const isAbove = (point: number): boolean => points[3 * point + 2] > z;
  const addCrossing = (below: number, above: number): void => {
    const share = (z - points[3 * below + 2]) / (points[3 * above + 2] - points[3 * below + 2]);
    segments.add(below * points.length + above, () =>
      [0, 1].map((axis) => points[3 * below + axis] + share * (points[3 * above + axis] - points[3 * below + axis])),
    );
  };
  for (let first = 0; first < elements.length; first += 3) {
    const corner = (index: number): number => elements[first + (index % 3)];
    const falling = [0, 1, 2].find((index) => isAbove(corner(index)) && !isAbove(corner(index + 1)));
    if (falling === undefined) continue;
    const rising = falling + (isAbove(corner(falling + 2)) ? 1 : 2);
    addCrossing(corner(falling + 1), corner(falling));
    addCrossing(corner(rising), corner(rising + 1));
  }
  return segments.finish();
}

/** These edges of a mesh, seen along z. */
export function project({ points }: Triangles, edges: readonly (readonly number[])[]): Segments {
  const segments = outline();
  for (const point of edges.flat()) segments.add(point, () => [points[3 * point], points[3 * point + 1]]);
  return segments.finish();
}

/** Walls from z = −1 to 1 on the segments, so that the code for triangles serves the plane z = 0 too. */
export function extrude({ points, elements }: Segments): Triangles {
  const raised = new Float64Array(3 * points.length);
  for (let at = 0; at < points.length; at += 2)
    raised.set([points[at], points[at + 1], -1, points[at], points[at + 1], 1], 3 * at);
  const walls = new Int32Array(3 * elements.length);
  for (let at = 0; at < elements.length; at += 2) {
    const [from, to] = [2 * elements[at], 2 * elements[at + 1]];
    walls.set([from, to, to + 1, from, to + 1, from + 1], 3 * at);
  }
  return { points: raised, elements: walls };
}
