import { Grid } from '../../src/plugin/index.js';
import { ghostLayers, Space } from './space.js';
import type { Surface } from './surface.js';

/** No work on a front reaches further from its points, in cells: half an element, the band, and a B-spline. */
const margin = 7;

/** The first cell of each layer along an axis, then the side. Each stretch of cells far from all points is one layer. */
function layersAlong({ size, periodic }: Grid, { points }: Surface, axis: number): number[] {
  const side = size[axis];
  const cells = new Set<number>();
  for (let at = axis; at < points.length; at += 3) cells.add(Math.floor(points[at]));
  const near = new Uint8Array(side);
  for (const cell of cells) {
    const middle = periodic[axis] ? cell : Math.max(0, Math.min(side - 1, cell));
    for (let step = -margin; step <= margin; step++)
      near[periodic[axis] ? (((middle + step) % side) + side) % side : middle + step] = 1;
  }
  return [...[...near.keys()].filter((cell) => !cell || near[cell] || near[cell - 1]), side];
}

function layoutOf({ periodic }: Grid, starts: readonly number[][]): Grid {
  const layout = new Grid(
    'round a front',
    starts.map(({ length }) => length - 1),
    periodic,
  );
  layout.requireHalo(ghostLayers);
  layout.layOut(1);
  return layout;
}

/** What stands in for the whole grid on several ranks: each has all of a front, and arrays for the cells round it. */
class CompactSpace extends Space {
  /** Each cell's layer, by axis. */
  private readonly layers: Int32Array[];
  private spread?: Float64Array;

  constructor(
    grid: Grid,
    readonly starts: readonly number[][],
  ) {
    super(grid, layoutOf(grid, starts));
    this.layers = this.size.map((side, axis) => {
      const layers = new Int32Array(side);
      starts[axis]?.forEach((start, layer) => layers.fill(layer, start, starts[axis][layer + 1]));
      return layers;
    });
  }

  override offset(axis: number, cell: number): number {
    const [side, layers] = [this.size[axis], this.layers[axis]];
    if (this.periodic[axis]) return layers[cell - side * Math.floor(cell / side)] * this.strides[axis];
    const inner = Math.max(0, Math.min(side - 1, cell));
    return (layers[inner] + Math.max(-ghostLayers, Math.min(ghostLayers, cell - inner))) * this.strides[axis];
  }

  override forEachCell(visit: (index: number, coordinates: readonly number[], cells: number) => void): void {
    const cell = [...this.grid.size];
    this.layout.forEachCell((index, layers) => {
      let cells = 1;
      for (let axis = 0; axis < cell.length; axis++) {
        cell[axis] = this.starts[axis][layers[axis]];
        cells *= this.starts[axis][layers[axis] + 1] - cell[axis];
      }
      visit(index, cell, cells);
    });
  }

  override onGrid(values: Float64Array): Float64Array {
    const spread = (this.spread ??= new Float64Array(this.grid.length));
    const [across] = this.layers;
    this.grid.forEachRun((start, [first, y, z = 0], width) => {
      const row = this.origin + this.offset(1, y) + this.offset(2, z);
      for (let x = 0; x < width; x++) spread[start + x] = values[row + across[first + x]];
    });
    return spread;
  }

  override gridIndex(index: number): number {
    const cell = this.layout.coordinatesOf(index).map((layer, axis) => this.starts[axis][layer]);
    return this.grid.owns(cell) ? this.grid.index(cell) : -1;
  }
}

/** A space with arrays for the cells round a surface: the `known` one, if it still fits. */
export function spaceAround(grid: Grid, surface: Surface, known?: Space): Space {
  if (!grid.split) return known ?? new Space(grid);
  const starts = grid.size.map((_, axis) => layersAlong(grid, surface, axis));
  const fits = known instanceof CompactSpace && known.starts.join(';') === starts.join(';');
  return fits ? known : new CompactSpace(grid, starts);
}
