import type { Grid } from '../engine/index.js';
import { range } from '../kernel/index.js';
import type { BodyData } from '../scene/simulation.js';

/** From x, y to x, y, in cells. */
export type Segment = readonly number[];

/** A body's segments in 2D; in 3D, where its triangles cut the plane that pictures show. */
export function outlineOf({ points, elements }: BodyData, grid: Grid, dx: number): Segment[] {
  const axes = grid.dimensions;
  const plane = Math.floor(grid.size[2] / 2) + 0.5;
  return range(elements.length / axes).flatMap((element) => {
    const loose = range(axes).map((corner) =>
      range(axes).map((axis) => points[elements[element * axes + corner] * axes + axis] / dx),
    );
    const home = grid.wrap(loose[0]);
    const corners = loose.map((corner) => corner.map((value, axis) => value + home[axis] - loose[0][axis]));
    if (axes === 2) return [corners.flat()];
    const cut = corners.flatMap((from, corner) => {
      const to = corners[(corner + 1) % 3];
      const share = (plane - from[2]) / (to[2] - from[2]);
      return from[2] < plane === to[2] < plane
        ? []
        : [0, 1].map((axis) => from[axis] + share * (to[axis] - from[axis]));
    });
    return cut.length ? [cut] : [];
  });
}
