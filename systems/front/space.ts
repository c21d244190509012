import type { Grid } from '../../src/plugin/index.js';

/** How many layers of ghost cells a cubic B-spline reaches from a point on a face. */
export const ghostLayers = 2;

/** A grid as the host's loops see it: always three axes, the third of a 2D grid being one cell thick. */
export class Space {
  readonly dimensions: number;
  readonly size: readonly number[];
  readonly periodic: readonly boolean[];
  readonly strides: readonly number[];
  readonly origin: number;
  readonly length: number;

  /** Arrays in this space are laid out as those of `layout`. */
  constructor(
    readonly grid: Grid,
    readonly layout = grid,
  ) {
    const axes = [0, 1, 2];
    this.dimensions = grid.dimensions;
    this.size = axes.map((axis) => grid.size[axis] ?? 1);
    this.periodic = axes.map((axis) => grid.periodic[axis] ?? false);
    this.strides = axes.map((axis) => layout.strides[axis] ?? 0);
    this.origin = layout.index([0, 0, 0]);
    this.length = layout.length;
  }

  /** What a cell's coordinate adds to its index. It wraps across periodic faces, and stops at the last ghost. */
  offset(axis: number, cell: number): number {
    const side = this.size[axis];
    if (cell >= 0 && cell < side) return cell * this.strides[axis];
    const kept = this.periodic[axis]
      ? cell - side * Math.floor(cell / side)
      : Math.max(-ghostLayers, Math.min(side + ghostLayers - 1, cell));
    return kept * this.strides[axis];
  }

  /** Visits each place in an array, with the first of the grid's cells that it stands for, and their number. */
  forEachCell(visit: (index: number, coordinates: readonly number[], cells: number) => void): void {
    this.layout.forEachCell((index, coordinates) => visit(index, coordinates, 1));
  }

  /** An array of this space, as one of the grid's. */
  onGrid(values: Float64Array): Float64Array {
    return values;
  }

  /** The grid's index for one of this space; −1 for another rank's cell. */
  gridIndex(index: number): number {
    return index;
  }

  cellAt(place: ArrayLike<number>): number {
    let index = this.origin;
    for (let axis = 0; axis < this.dimensions; axis++) index += this.offset(axis, Math.floor(place[axis]));
    return index;
  }

  /** A difference of coordinates, taken the short way round. */
  shortest(axis: number, difference: number): number {
    const side = this.size[axis];
    return this.periodic[axis] && 2 * Math.abs(difference) > side
      ? difference - side * Math.round(difference / side)
      : difference;
  }

  /** −1 or 1 for a coordinate on or beyond a face that is not periodic, else 0. */
  faceOf(axis: number, coordinate: number): number {
    if (this.periodic[axis] || axis >= this.dimensions) return 0;
    return coordinate <= 0 ? -1 : coordinate >= this.size[axis] ? 1 : 0;
  }
}
