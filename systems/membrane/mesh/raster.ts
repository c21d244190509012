import type { Grid } from '../../../src/plugin/index.js';
import type { Surface } from './surface.js';

/** Keeps the lines of cells off the mesh's edges and corners, which lie on round numbers. */
const [nudgeY, nudgeZ] = [Math.SQRT2 * 1e-7, Math.PI * 1e-7];

/** Visits this rank's cells that a body covers, with the covered share of the line along x through each one's centre. */
export function forEachCellInside(
  grid: Grid,
  points: ArrayLike<number>,
  elements: Surface['elements'],
  visit: (index: number, share: number) => void,
): void {
  const axes = grid.dimensions;
  const [low, high] = [[0, 0, 0].fill(Infinity, 0, axes), [0, 0, 0].fill(-Infinity, 0, axes)];
  for (let at = 0; at < points.length; at++) {
    low[at % axes] = Math.min(low[at % axes], Math.floor(points[at]));
    high[at % axes] = Math.max(high[at % axes], Math.floor(points[at]));
  }
  const [width, height, depth] = low.map((value, axis) => high[axis] - value + (axis ? 1 : 2));
  // Only a run that has diverged has such a body, and the watchdog reports that.
  if (!(width * height * depth <= 64 * grid.cellCount)) return;
  const changes = new Float64Array(width * height * depth);
  const cross = (x: number, y: number, z: number, sign: number): void => {
    const cell = Math.max(low[0], Math.min(high[0], Math.floor(x)));
    const at = cell - low[0] + width * (y - low[1] + height * (z - low[2]));
    changes[at] += sign * (cell + 1 - x);
    changes[at + 1] += sign * (x - cell);
  };
  for (const element of elements) (axes === 2 ? crossSegment : crossTriangle)(points, element, cross);

  const [columns, rows, layers] = [width, height, depth].map((count, axis) =>
    Array.from({ length: count }, (_, step) => {
      if (axis >= axes) return 0;
      const [side, cell] = [grid.size[axis], low[axis] + step];
      const wrapped = grid.periodic[axis] ? cell - side * Math.floor(cell / side) : cell;
      const inBlock = wrapped - grid.block.first[axis];
      return inBlock >= 0 && inBlock < grid.block.size[axis] ? inBlock * grid.strides[axis] : NaN;
    }),
  );
  const origin = grid.index(grid.block.first);
  for (let line = 0; line < height * depth; line++) {
    const start = origin + rows[line % height] + layers[Math.floor(line / height)];
    for (let x = 0, share = 0; x < width; x++) {
      share += changes[line * width + x];
      if (share > 1e-9 && !Number.isNaN(start + columns[x])) visit(start + columns[x], Math.min(1, share));
    }
  }
}

/** Hears where a line of cells meets the surface. The sign is 1 on the way in. */
type Crossing = (x: number, y: number, z: number, sign: number) => void;

function crossSegment(points: ArrayLike<number>, [a, b]: readonly number[], cross: Crossing): void {
  const [from, to] = [points[2 * a + 1] - 0.5, points[2 * b + 1] - 0.5];
  for (let y = Math.ceil(Math.min(from, to)); y < Math.max(from, to); y++)
    cross(points[2 * a] + ((y - from) / (to - from)) * (points[2 * b] - points[2 * a]), y, 0, Math.sign(from - to));
}

function crossTriangle(points: ArrayLike<number>, element: readonly number[], cross: Crossing): void {
  const [a, b, c] = [3 * element[0], 3 * element[1], 3 * element[2]];
  const [ay, by, cy] = [points[a + 1] - 0.5 - nudgeY, points[b + 1] - 0.5 - nudgeY, points[c + 1] - 0.5 - nudgeY];
  const [az, bz, cz] = [points[a + 2] - 0.5 - nudgeZ, points[b + 2] - 0.5 - nudgeZ, points[c + 2] - 0.5 - nudgeZ];
  for (let z = Math.ceil(Math.min(az, bz, cz)); z < Math.max(az, bz, cz); z++) {
    for (let y = Math.ceil(Math.min(ay, by, cy)); y < Math.max(ay, by, cy); y++) {
      const u = (by - y) * (cz - z) - (bz - z) * (cy - y);
      const v = (cy - y) * (az - z) - (cz - z) * (ay - y);
      const w = (ay - y) * (bz - z) - (az - z) * (by - y);
      if (u * v > 0 && u * w > 0)
        cross((u * points[a] + v * points[b] + w * points[c]) / (u + v + w), y, z, -Math.sign(u));
    }
  }
}
