import { showPoint } from './file.js';
import { dot, moved, unit } from './points.js';
import type { Point, Shape } from './shape.js';

interface Surroundings {
  readonly grid: { readonly size: readonly number[] };
  readonly units: { readonly dx: number };
  warn(subject: object, message: string): void;
}

/** One end of every link that crosses a surface is at least this near to it. */
const near = 0.75;
/** Blocks of this many cells a side are passed over if their middle is far from the surface. */
const block = 4;
/** The cosine between the normals of two faces that count as the two sides of one part. */
const opposed = -0.8;

/** Visits `from`, `from + step`, … below `to`, along every axis. */
function forEachPoint(from: Point, to: Point, step: number, visit: (point: Point) => void): void {
  for (let z = from[2] ?? 0; z < (to[2] ?? 1); z += step) {
    for (let y = from[1]; y < to[1]; y += step)
      for (let x = from[0]; x < to[0]; x += step) visit(from.length > 2 ? [x, y, z] : [x, y]);
  }
}

function normalAt(shape: Shape, point: Point, distance: number): Point {
  return unit(point.map((value, axis) => shape.distance(point.with(axis, value + 1e-4)) - distance));
}

/** The point of the surface beside an open cell, if a link leads through it to an open cell on its other side. */
function leakAt(
  shape: Shape,
  center: Point,
  distance: number,
  links: readonly Point[],
  size: Point,
): Point | undefined {
  const normal = normalAt(shape, center, distance);
  const surface = moved(center, normal, -distance);
  const leadsThrough = (link: Point): boolean => {
    if (!(dot(link, normal) < -0.7 * Math.hypot(...link))) return false;
    const other = moved(center, link, 1);
    if (other.some((value, axis) => value < 0 || value > size[axis])) return false;
    const beyond = shape.distance(other);
    if (beyond < 0) return false;
    const otherNormal = normalAt(shape, other, beyond);
    const core = moved(other, otherNormal, -beyond).map((value, axis) => (value + surface[axis]) / 2);
    // Faces that coincide in a difference leave a surface with nothing behind it.
    return dot(otherNormal, normal) < opposed && shape.distance(core) < -1e-6;
  };
  return links.some(leadsThrough) ? surface : undefined;
}

/** Warns when the grid misses a solid, or parts of it that are so thin that fluid would pass through them. */
export function warnOfMissedParts(
  { grid: { size }, units: { dx }, warn }: Surroundings,
  subject: object,
  shape: Shape,
): void {
  const { bounds } = shape;
  const first = size.map((_, axis) => Math.max(0, Math.floor((bounds?.min[axis] ?? 0) - near)) + 0.5);
  const last = size.map((side, axis) => Math.min(side, Math.ceil((bounds?.max[axis] ?? side) + near)));
  const ones = size.map(() => 1);
  const links: Point[] = [];
  forEachPoint(moved(ones, ones, -2), moved(ones, ones, 1), 1, (link) => dot(link, link) % 3 && links.push(link));

  let [isSeen, leaks, example] = [false, 0, first as Point];
  forEachPoint(first, last, block, (corner) => {
    // Voxels have no parts finer than themselves, and are compared with the cells when they are read.
    if (shape.voxels && isSeen) return;
    const middle = shape.distance(moved(corner, ones, (block - 1) / 2));
    if (Math.abs(middle) > near + ((block - 1) / 2) * Math.sqrt(size.length)) return void (isSeen ||= middle < 0);
    const end = corner.map((value, axis) => Math.min(value + block, last[axis]));
    forEachPoint(corner, end, 1, (center) => {
      const distance = shape.distance(center);
      isSeen ||= distance < 0;
      const leak = !shape.voxels && distance >= 0 && distance < near && leakAt(shape, center, distance, links, size);
      if (leak && !leaks++) example = leak;
    });
  });
  if (leaks) {
    warn(
      subject,
      `it has parts about a cell thick or thinner, and fluid will pass through them beside ${leaks} cells, ` +
        `first at ${showPoint(example, dx)}. Use more cells, or make those parts two cells thick.`,
    );
  } else if (!isSeen) {
    const span = bounds ? ` It spans ${showPoint(bounds.min, dx)} to ${showPoint(bounds.max, dx)}.` : '';
    warn(
      subject,
      `it holds the centre of no cell, so the flow will not see it.${span} The domain ends at ${showPoint(size, dx)}. ` +
        'Check its place and scale; if it is thinner than a cell, use more cells.',
    );
  }
}
