import { roundUp } from '../backends/arena.js';
import { add, multiply, Parameter, sum, toInteger } from '../kernel/index.js';
import type { Expression, Offset, Vector } from '../kernel/index.js';

/** The rows of a table: particles, boundary links, triangles. */
export class List {
  /** The number of rows, for kernels. */
  readonly size = new Parameter(0, 'integer');

  constructor(readonly name: string) {}

  get count(): number {
    return this.size.value;
  }
}

/** The coordinates are reused from one call to the next. */
export type CellVisitor = (index: number, coordinates: readonly number[]) => void;

/**
 * A box of cells with a halo of ghost cells round it. Cell i is centred at i + ½.
 * Indices exist only once the schedule has fixed the halo's depth: from the `layout` phase on.
 */
export class Grid {
  readonly dimensions: number;
  readonly cellCount: number;
  /** Elements between neighbours, by axis. */
  readonly strides: number[];
  /** Elements in each array, ghosts and padding included, for kernels. */
  readonly extent = new Parameter(0, 'integer');
  /** By index. Sweeps skip the cells whose label is not zero. Set it with `label`. */
  labels?: Uint16Array;
  /** Changes with the labels, so that what was derived from them can be rebuilt. */
  version = 0;
  halo = 1;
  private readonly origin = new Parameter(0, 'integer');
  private readonly strideValues: Parameter[];

  constructor(
    readonly name: string,
    readonly size: readonly number[],
    readonly periodic: readonly boolean[],
  ) {
    this.dimensions = size.length;
    this.cellCount = size.reduce((product, side) => product * side, 1);
    this.strides = size.map(() => 0);
    this.strideValues = size.map(() => new Parameter(0, 'integer'));
  }

  get length(): number {
    return this.extent.value;
  }

  requireHalo(depth: number): void {
    if (depth <= this.halo) return;
    if (this.length)
      throw new RangeError(
        `it reaches ${depth} cells, but the halo has ${this.halo}; call grid.requireHalo(${depth}) in set-up`,
      );
    this.halo = depth;
  }

  /** Rows start on a vector and share none, so that a thread can write whole vectors. */
  layOut(lanes: number): void {
    const lead = roundUp(this.halo, lanes);
    let stride = 1;
    this.origin.value = lead;
    this.size.forEach((side, axis) => {
      this.strides[axis] = this.strideValues[axis].value = stride;
      if (axis) this.origin.value += this.halo * stride;
      stride *= axis ? side + 2 * this.halo : roundUp(side + 2 * this.halo, lanes);
    });
    this.extent.value = stride + 2 * lead;
  }

  label(labels: Uint16Array): void {
    this.labels = labels;
    this.version++;
  }

  isOpen(index: number): boolean {
    return !this.labels?.[index];
  }

  contains(coordinates: readonly number[]): boolean {
    return coordinates.every((value, axis) => value >= 0 && value < this.size[axis]);
  }

  /** Brings coordinates back across periodic faces, and leaves the other axes alone. */
  wrap(coordinates: readonly number[]): number[] {
    return coordinates.map((value, axis) =>
      this.periodic[axis] ? value - this.size[axis] * Math.floor(value / this.size[axis]) : value,
    );
  }

  distance(offset: Offset): number {
    let total = 0;
    for (let axis = 0; axis < this.dimensions; axis++) total += offset[axis] * this.strides[axis];
    return total;
  }

  index(coordinates: readonly number[]): number {
    return this.origin.value + this.distance(coordinates);
  }

  coordinatesOf(index: number): number[] {
    const shifted = index - this.index(this.size.map(() => -this.halo));
    return this.strides.map(
      (stride, axis) => Math.floor((shifted % (this.strides[axis + 1] ?? Infinity)) / stride) - this.halo,
    );
  }

  /** `distance`, in a kernel. */
  step(offset: Vector): Expression {
    return sum(offset.map((value, axis) => multiply(toInteger(value), axis ? this.strideValues[axis] : 1)));
  }

  /** `index`, in a kernel. Coordinates are rounded down. */
  indexAt(coordinates: Vector): Expression {
    return add(this.origin, this.step(coordinates));
  }

  /** Visits the first cell of each row along x. With a margin, ghost rows too. */
  forEachRow(visit: (index: number, coordinates: number[]) => void, margin = 0): void {
    const coordinates = this.size.map(() => 0);
    const descend = (axis: number): void => {
      if (!axis) {
        coordinates[0] = 0;
        return visit(this.index(coordinates), coordinates);
      }
      for (coordinates[axis] = -margin; coordinates[axis] < this.size[axis] + margin; coordinates[axis]++)
        descend(axis - 1);
    };
    descend(this.dimensions - 1);
  }

  /** In the order of output arrays: x fastest. */
  forEachCell(visit: CellVisitor): void {
    const [width] = this.size;
    this.forEachRow((start, coordinates) => {
      for (let x = 0; x < width; x++) {
        coordinates[0] = x;
        visit(start + x, coordinates);
      }
    });
  }

  forEachGhost(visit: CellVisitor, depth = this.halo): void {
    const [width] = this.size;
    this.forEachRow((start, coordinates) => {
      const inner = this.contains(coordinates);
      for (let x = -depth; x < width + depth; x++) {
        if (inner && x === 0) x = width;
        coordinates[0] = x;
        visit(start + x, coordinates);
      }
    }, depth);
  }
}

export type Domain = Grid | List;
