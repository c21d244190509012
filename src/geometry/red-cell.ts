import { dot, unit } from './points.js';
import type { Point, Shape } from './shape.js';

/** Half the thickness, over that of a sphere, against the squared distance from the axis in radii (Evans and Fung 1972). */
const flattening = (square: number): number => (0.207 + 2.003 * square - 1.123 * square ** 2) / 2;

/** Maps the unit sphere onto the cell's surface. */
export function redCellSurface(center: Point, radius: number, axis: Point): (direction: Point) => Point {
  const normal = unit(axis);
  return (direction) => {
    const height = dot(direction, normal);
    const change = height * (flattening(1 - height ** 2) - 1);
    return center.map((value, each) => value + radius * (direction[each] + change * normal[each]));
  };
}

const outlineSegments = 64;

/** The biconcave disc of a red blood cell. In two dimensions, its cross-section. */
export function redCell(center: Point, radius: number, axis: Point): Shape {
  const normal = unit(axis);
  const outline = Array.from({ length: outlineSegments + 1 }, (_, index) => {
    const angle = (index / outlineSegments) * (Math.PI / 2);
    return [radius * Math.cos(angle), radius * Math.sin(angle) * flattening(Math.cos(angle) ** 2)];
  });
  return {
    bounds: { min: center.map((value) => value - radius), max: center.map((value) => value + radius) },
    distance(point) {
      const offset = point.map((value, each) => value - center[each]);
      const height = Math.abs(dot(offset, normal));
      const across = Math.sqrt(Math.max(0, dot(offset, offset) - height ** 2));
      let nearest = Infinity;
      for (let index = 0; index < outlineSegments; index++) {
        const [x, y] = [across - outline[index][0], height - outline[index][1]];
        const [dx, dy] = [outline[index + 1][0] - outline[index][0], outline[index + 1][1] - outline[index][1]];
        const along = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy)));
        nearest = Math.min(nearest, (x - along * dx) ** 2 + (y - along * dy) ** 2);
      }
      const square = (across / radius) ** 2;
      const inside = square < 1 && height < radius * Math.sqrt(1 - square) * flattening(square);
      return (inside ? -1 : 1) * Math.sqrt(nearest);
    },
  };
}
