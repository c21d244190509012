import type { Point, Shape } from '../../../src/plugin/index.js';
import { between, difference, inner, meanOf, moved, separation, unit } from '../../host/vectors.js';
import { areaVector } from './surface.js';
import type { Surface } from './surface.js';

const rounds = 8;

/** A triangle mesh that can be edited. `fans[a].get(b)` is c for the triangle a b c. */
class Triangulation {
  readonly points: Point[];
  readonly fans: Map<number, number>[];

  constructor({ points, elements }: Surface) {
    this.points = [...points];
    this.fans = points.map(() => new Map());
    for (const [a, b, c] of elements) this.add(a, b, c);
  }

  /** Visits the edges that are there at the start and still there at their turn, with their two far corners. */
  forEachEdge(visit: (a: number, b: number, c: number, d: number) => void): void {
    const { fans } = this;
    for (const [a, b] of fans.flatMap((fan, a) => [...fan.keys()].filter((b) => a < b).map((b) => [a, b])))
      if (fans[a].has(b)) visit(a, b, fans[a].get(b)!, fans[b].get(a)!);
  }

  add(a: number, b: number, c: number): void {
    this.fans[a].set(b, c);
    this.fans[b].set(c, a);
    this.fans[c].set(a, b);
  }

  remove(a: number, b: number, c: number): void {
    this.fans[a].delete(b);
    this.fans[b].delete(c);
    this.fans[c].delete(a);
  }

  normal(...corners: number[]): Point {
    return areaVector(corners.map((point) => this.points[point]));
  }

  toSurface(): Surface {
    const used = [...this.fans.keys()].filter((point) => this.fans[point].size);
    const numbers = new Map(used.map((point, number) => [point, number]));
    const triangles = used.flatMap((a) => [...this.fans[a]].map(([b, c]) => [a, b, c]));
    return {
      points: used.map((point) => this.points[point]),
      elements: triangles.filter(([a, b, c]) => a < b && a < c).map((each) => each.map((point) => numbers.get(point)!)),
    };
  }
}

function splitLongEdges(mesh: Triangulation, longest: number): void {
  const { points, fans } = mesh;
  mesh.forEachEdge((a, b, c, d) => {
    if (separation(points[a], points[b]) <= longest) return;
    const middle = points.push(between(points[a], points[b], 0.5)) - 1;
    fans.push(new Map());
    mesh.remove(a, b, c);
    mesh.remove(b, a, d);
    [a, d, b, c].forEach((corner, at, ring) => mesh.add(middle, corner, ring[(at + 1) % 4]));
  });
}

function collapseShortEdges(mesh: Triangulation, shortest: number, longest: number): void {
  const { points, fans } = mesh;
  mesh.forEachEdge((a, b, c, d) => {
    if (separation(points[a], points[b]) >= shortest || fans[c].size < 4 || fans[d].size < 4) return;
    // A third common neighbour would pinch the surface.
    if ([...fans[a].keys()].filter((point) => fans[b].has(point)).length > 2) return;
    const middle = between(points[a], points[b], 0.5);
    if ([...fans[a].keys(), ...fans[b].keys()].some((point) => separation(middle, points[point]) > longest)) return;
    const fan = [...fans[b]];
    for (const [from, to] of fan) mesh.remove(b, from, to);
    for (const [from, to] of fan) if (from !== a && to !== a) mesh.add(a, from, to);
    points[a] = middle;
  });
}

function flipTowardsSixNeighbors(mesh: Triangulation): void {
  const { fans } = mesh;
  mesh.forEachEdge((a, b, c, d) => {
    const gain = fans[a].size + fans[b].size - fans[c].size - fans[d].size;
    if (gain <= 2 || fans[a].size < 4 || fans[b].size < 4 || fans[c].has(d)) return;
    if (inner(mesh.normal(a, d, c), mesh.normal(b, c, d)) <= 0) return;
    mesh.remove(a, b, c);
    mesh.remove(b, a, d);
    mesh.add(a, d, c);
    mesh.add(b, c, d);
  });
}

/** Moves each point to the middle of its neighbours, then along the normal back to the shape. */
function relax(mesh: Triangulation, shape: Shape, spacing: number): void {
  const { points, fans } = mesh;
  fans.forEach((fan, point) => {
    if (!fan.size) return;
    const normal = unit(meanOf([...fan].map(([b, c]) => mesh.normal(point, b, c))));
    const middle = meanOf([...fan.keys()].map((neighbor) => points[neighbor]));
    const slid = moved(middle, normal, inner(difference(points[point], middle), normal));
    points[point] = moved(slid, normal, Math.max(-spacing / 3, Math.min(spacing / 3, -shape.distance(slid))));
  });
}

/** Nearly equilateral triangles with sides of about `spacing`, on the shape's surface (Botsch and Kobbelt 2004). */
export function remesh(surface: Surface, shape: Shape, spacing: number): Surface {
  const mesh = new Triangulation(surface);
  for (let round = 0; round < rounds; round++) {
    splitLongEdges(mesh, (4 / 3) * spacing);
    collapseShortEdges(mesh, (4 / 5) * spacing, (4 / 3) * spacing);
    flipTowardsSixNeighbors(mesh);
    relax(mesh, shape, spacing);
  }
  return mesh.toSurface();
}
