import { cellIn, ordinalIn, wholeBox } from '../../src/plugin/index.js';
import type { Grid } from '../../src/plugin/index.js';
import { spaceAround } from './compact-space.js';
import { cellRadius, contour } from './contour.js';
import type { Level } from './contour.js';
import type { Space } from './space.js';
import { straddle } from './straddle.js';
import type { Surface } from './surface.js';

/** The cells of the whole grid that a shape's surface may cut, in order. Each rank searches its own. */
function cellsOnShape(grid: Grid, distanceAt: (coordinates: readonly number[]) => number): number[] {
  const [whole, own] = [wholeBox(grid.size), [] as number[]];
  grid.forEachCell((_, cell) => Math.abs(distanceAt(cell)) < cellRadius && own.push(ordinalIn(whole, cell)));
  const ordinals = Float64Array.from(grid.ranks.gather(own).flat()).sort();
  return [...ordinals].flatMap((ordinal) => [...cellIn(whole, ordinal), 0].slice(0, 3));
}

/** The front on the surface of a shape, given by its distance function. */
export function outline(space: Space, distance: (point: readonly number[]) => number, subdivisions: number): Surface {
  const point = space.grid.size.map(() => 0);
  const moveTo = (place: ArrayLike<number>, shift = 0): number[] => {
    for (let axis = 0; axis < point.length; axis++) point[axis] = place[axis] + shift;
    return point;
  };
  const step = 0.05;
  const level: Level = {
    value: (place) => distance(moveTo(place)),
    gradient(place, gradient) {
      const value = distance(moveTo(place));
      for (let axis = 0; axis < point.length; axis++) {
        point[axis] = place[axis] + step;
        gradient[axis] = distance(point) / (2 * step);
        point[axis] = place[axis] - step;
        gradient[axis] -= distance(point) / (2 * step);
        point[axis] = place[axis];
      }
      return value;
    },
  };
  const cells = cellsOnShape(space.grid, (coordinates) => distance(moveTo(coordinates, 0.5)));
  const surface = contour(space, level, subdivisions, cells);
  straddle(spaceAround(space.grid, surface, space), surface, level);
  return surface;
}
