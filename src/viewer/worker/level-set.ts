import type { Mesh } from '../../browser.js';

/**
 * Where a field of cell-centred values crosses a level: segments in 2D, triangles in 3D, in cells. It is a surface net,
 * with each point at the mean of its block's crossings. Crossings beside `closed` cells are left out.
 */
export function levelSet(
  values: ArrayLike<number>,
  cells: readonly number[],
  level: number,
  closed?: Uint8Array,
): Mesh {
  const axes = cells.length;
  const [columns, rows, layers = 1] = cells;
  const strides = [1, columns, columns * rows];
  // Blocks are centred on the corners of cells, so those on the domain's faces carry the surface up to them.
  const blockStrides = [1, columns + 1, (columns + 1) * (rows + 1)];
  const numbers = new Map<number, number>();
  const sums: number[] = [];
  const counts: number[] = [];
  const elements: number[] = [];

  const cross = (cell: readonly number[], axis: number, share: number, rising: boolean): void => {
    const [first, second] = [(axis + 1) % axes, (axis + 2) % axes];
    const ring = (axes === 2 ? [0, 1] : [0, 1, 3, 2]).map((side) => {
      const corner = [...cell];
      corner[axis]++;
      corner[first] += side & 1;
      corner[second] += side >> 1;
      const block = corner.reduce((sum, value, each) => sum + value * blockStrides[each], 0);
      if (!numbers.has(block)) numbers.set(block, counts.push(0) - 1);
      const point = numbers.get(block)!;
      counts[point]++;
      for (let each = 0; each < axes; each++) {
        const onFace = corner[each] === 0 || corner[each] === cells[each];
        const position = onFace ? corner[each] : cell[each] + 0.5 + (each === axis ? share : 0);
        sums[point * axes + each] = (sums[point * axes + each] ?? 0) + position;
      }
      return point;
    });
    if (rising) ring.reverse();
    elements.push(...(axes === 2 ? ring : [ring[0], ring[1], ring[2], ring[0], ring[2], ring[3]]));
  };

  for (let axis = 0; axis < axes; axis++) {
    const stride = strides[axis];
    for (let z = 0; z < layers - Number(axis === 2); z++) {
      for (let y = 0; y < rows - Number(axis === 1); y++) {
        for (let x = 0, index = (z * rows + y) * columns; x < columns - Number(axis === 0); x++, index++) {
          const here = values[index] - level;
          const there = values[index + stride] - level;
          if (here < 0 === there < 0 || Number.isNaN(here - there)) continue;
          if (closed?.[index] || closed?.[index + stride]) continue;
          cross([x, y, z].slice(0, axes), axis, here / (here - there), here < 0);
        }
      }
    }
  }
  return {
    points: Float32Array.from(sums, (sum, index) => sum / counts[Math.floor(index / axes)]),
    elements: Int32Array.from(elements),
  };
}
