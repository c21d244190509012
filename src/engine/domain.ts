import { roundUp } from '../backends/arena.js';
import {
  add,
  and,
  clamp,
  floor,
  less,
  math,
  multiply,
  Parameter,
  select,
  subtract,
  sum,
  toInteger,
} from '../kernel/index.js';
import type { Expression, Offset, Scalar, Vector } from '../kernel/index.js';
import { cellIn, forEachRowOf, grown, holds, ordinalIn, wholeBox } from './box.js';
import type { Box } from './box.js';
import { alone } from './ranks.js';
import type { Ranks } from './ranks.js';

const integer = (): Parameter => new Parameter(0, 'integer');

/** The rows of a table: particles, boundary links, triangles. */
export class List {
  /** The number of rows, for kernels. Of a divided list, that on all ranks together. */
  readonly size = integer();
  /** The number of rows on this rank, for kernels. */
  readonly extent = integer();
  /** Whether each rank has the rows of its own cells. Otherwise every rank has all rows. */
  divided = false;

  constructor(readonly name: string) {}

  get count(): number {
    return this.extent.value;
  }

  set count(count: number) {
    this.extent.value = this.size.value = count;
  }
}

/** The coordinates are reused from one call to the next. */
export type CellVisitor = (index: number, coordinates: readonly number[]) => void;

/** The indices of cells that this rank does not hold count down from here. No array has them. */
export const firstForeignIndex = -1024;

/** Boundaries look this far from their cells, along a face too. */
const leastSplitHalo = 2;

/**
 * A box of cells with a halo of ghost cells round it. Cell i is centred at i + ½. On several ranks, sizes and
 * coordinates remain those of the whole grid, while arrays hold this rank's block and the halo round that.
 * Indices exist only once the schedule has fixed the halo's depth: from the `layout` phase on.
 */
export class Grid {
  readonly dimensions: number;
  readonly cellCount: number;
  /** Whether several ranks share it. */
  readonly split: boolean;
  /** Each rank's cells, from the `layout` phase on. */
  blocks: readonly Box[];
  /** Elements between neighbours, by axis. */
  readonly strides: number[];
  /** Elements in each array, ghosts and padding included, for kernels. */
  readonly extent = integer();
  /** By index. Sweeps skip the cells whose label is not zero. Set it with `label`. */
  labels?: Uint16Array;
  /** Changes with the labels, so that what was derived from them can be rebuilt. */
  version = 0;
  halo: number;
  private finer?: Grid;
  private labelAt?: (coordinates: readonly number[]) => number;
  /** The block with its halo. */
  private held: Box;
  private latestOwner = 0;
  /** The index of the block's first cell, and that which the grid's first cell would have. */
  private readonly origin = integer();
  private base = 0;
  private readonly axes: Record<'stride' | 'first' | 'width' | 'side' | 'lowest', Parameter>[];

  constructor(
    readonly name: string,
    readonly size: readonly number[],
    readonly periodic: readonly boolean[],
    readonly ranks: Ranks = alone,
  ) {
    this.dimensions = size.length;
    this.cellCount = size.reduce((product, side) => product * side, 1);
    this.split = ranks.count > 1;
    this.halo = this.split ? leastSplitHalo : 1;
    this.held = wholeBox(size);
    this.blocks = Array(ranks.count).fill(this.held);
    this.strides = size.map(() => 0);
    this.axes = size.map(() => ({
      stride: integer(),
      first: integer(),
      width: integer(),
      side: integer(),
      lowest: integer(),
    }));
  }

  get length(): number {
    return this.extent.value;
  }

  /** This rank's cells. */
  get block(): Box {
    return this.blocks[this.ranks.rank];
  }

  /** A grid whose cells are two of these along each axis. Each belongs to the rank that has its first part. */
  halved(name: string): Grid {
    const size = this.size.map((side) => Math.ceil(side / 2));
    const grid = new Grid(name, size, this.periodic, this.ranks);
    grid.finer = this;
    return grid;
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
    this.blocks =
      this.finer?.blocks.map(({ first, size }) => ({
        first: first.map((value) => Math.ceil(value / 2)),
        size: first.map((value, axis) => Math.ceil((value + size[axis]) / 2) - Math.ceil(value / 2)),
      })) ?? this.blocks;
    const { first, size } = this.block;
    const lead = roundUp(this.halo, lanes);
    let stride = 1;
    this.origin.value = lead;
    size.forEach((side, axis) => {
      const values = this.axes[axis];
      this.strides[axis] = values.stride.value = stride;
      values.first.value = first[axis];
      values.width.value = side;
      values.side.value = this.size[axis];
      values.lowest.value = first[axis] - Math.floor((this.size[axis] - side) / 2);
      if (axis) this.origin.value += this.halo * stride;
      stride *= axis ? side + 2 * this.halo : roundUp(side + 2 * this.halo, lanes);
    });
    this.extent.value = stride + 2 * lead;
    this.base = this.origin.value - this.distance(first);
    this.held = grown(this.block, () => this.halo);
  }

  /** `labelAt` answers for the cells that this rank does not hold. */
  label(labels: Uint16Array, labelAt?: (coordinates: readonly number[]) => number): void {
    this.labels = labels;
    this.labelAt = labelAt;
    this.version++;
  }

  labelOf(index: number): number {
    return (index <= firstForeignIndex ? this.labelAt?.(this.coordinatesOf(index)) : this.labels?.[index]) ?? 0;
  }

  isOpen(index: number): boolean {
    return !this.labelOf(index);
  }

  contains(coordinates: readonly number[]): boolean {
    return coordinates.every((value, axis) => value >= 0 && value < this.size[axis]);
  }

  owns(coordinates: readonly number[]): boolean {
    return holds(this.block, coordinates);
  }

  /** The rank of a cell. A ghost cell goes with the cell that it repeats, or else with the nearest. */
  ownerOf(coordinates: readonly number[]): number {
    if (!this.split) return 0;
    const cell = this.wrap(coordinates).map((value, axis) => Math.max(0, Math.min(this.size[axis] - 1, value)));
    if (!holds(this.blocks[this.latestOwner], cell))
      this.latestOwner = this.blocks.findIndex((block) => holds(block, cell));
    return this.latestOwner;
  }

  /** A rank's block, with this many layers of the ghost cells beyond the grid's faces that lie beside it. */
  territory(layers: number, rank = this.ranks.rank): Box {
    const block = this.blocks[rank];
    const { first, size } = block;
    const onFace = (axis: number, sign: number): boolean =>
      size[axis] > 0 && (sign < 0 ? !first[axis] : first[axis] + size[axis] === this.size[axis]);
    return grown(block, (axis, sign) => (onFace(axis, sign) ? layers : 0));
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

  /** A cell that this rank does not hold, even across a periodic face, gets a negative index. */
  index(coordinates: readonly number[]): number {
    if (!this.split || holds(this.held, coordinates)) return this.base + this.distance(coordinates);
    const { first } = this.held;
    const image = this.size.map((side, axis) => {
      const from = coordinates[axis] - first[axis];
      const shifts = this.periodic[axis] && (from < 0 || from >= this.held.size[axis]);
      return coordinates[axis] - (shifts ? side * Math.floor(from / side) : 0);
    });
    if (holds(this.held, image)) return this.base + this.distance(image);
    return firstForeignIndex - ordinalIn(this.surroundings, coordinates);
  }

  coordinatesOf(index: number): number[] {
    if (index <= firstForeignIndex) return cellIn(this.surroundings, firstForeignIndex - index);
    const { first } = this.held;
    const shifted = index - this.index(first);
    return this.strides.map(
      (stride, axis) => Math.floor((shifted % (this.strides[axis + 1] ?? Infinity)) / stride) + first[axis],
    );
  }

  /** `distance`, in a kernel. */
  step(offset: Vector): Expression {
    return sum(offset.map((value, axis) => multiply(toInteger(value), axis ? this.axes[axis].stride : 1)));
  }

  /** In a kernel, a coordinate counted from the block's first cell. Of a cell's periodic images, it takes the nearest. */
  inBlock(axis: number, coordinate: Scalar): Expression {
    const whole = toInteger(coordinate);
    if (!this.split) return whole;
    const { first, side, lowest } = this.axes[axis];
    const upper = select(less(whole, add(lowest, side)), whole, subtract(whole, side));
    return subtract(this.periodic[axis] ? select(less(whole, lowest), add(whole, side), upper) : whole, first);
  }

  /** In a kernel, whether a coordinate from `inBlock` lies in the block. */
  spans(axis: number, inBlock: Scalar): Expression {
    return and(less(-1, inBlock), less(inBlock, this.axes[axis].width));
  }

  /** In a kernel, whether a position is this rank's. Every position is some rank's, wherever it lies. */
  ownsAt(position: Vector): Expression {
    const tests = position.map((value, axis) => {
      const [side, cell] = [this.size[axis], floor(value)];
      const wrapped = this.periodic[axis] ? math`${cell} - ${side} * floor((${cell} + 0.5) / ${side})` : cell;
      return this.spans(axis, subtract(clamp(toInteger(wrapped), 0, side - 1), this.axes[axis].first));
    });
    return tests.reduce(and);
  }

  /** `index`, in a kernel. Coordinates are rounded down. Without any, it is that of the block's first cell. */
  indexAt(coordinates: Vector = []): Expression {
    return add(this.origin, this.step(coordinates.map((value, axis) => this.inBlock(axis, value))));
  }

  /** Visits each row of the block, or of a box that this rank holds: its first cell, and its number of cells. */
  forEachRun(visit: (index: number, coordinates: number[], width: number) => void, box = this.block): void {
    forEachRowOf(box, (coordinates) => visit(this.base + this.distance(coordinates), coordinates, box.size[0]));
  }

  /** Visits the first cell of each whole row along x. With a margin, ghost rows too. */
  forEachRow(visit: (index: number, coordinates: number[]) => void, margin = 0): void {
    if (this.block.size[0] < this.size[0])
      throw new RangeError('it calls grid.forEachRow, but ranks share the rows; use grid.forEachRun or forEachCell');
    this.forEachRun(
      visit,
      grown(this.block, (axis) => axis && margin),
    );
  }

  /** The cells of this rank, in the order of output arrays: x fastest. */
  forEachCell(visit: CellVisitor, box = this.block): void {
    const [first] = box.first;
    this.forEachRun((start, coordinates, width) => {
      for (let x = 0; x < width; x++) {
        coordinates[0] = first + x;
        visit(start + x, coordinates);
      }
    }, box);
  }

  /** The ghost cells beyond the grid's faces that lie beside this rank's block. */
  forEachGhost(visit: CellVisitor, depth = this.halo): void {
    this.forEachAround(visit, this.territory(depth));
  }

  /** All the cells round the block, other ranks' too. */
  forEachInHalo(visit: CellVisitor, depth = this.halo): void {
    this.forEachAround(
      visit,
      grown(this.block, () => depth),
    );
  }

  private forEachAround(visit: CellVisitor, box: Box): void {
    const [[first], [own], [left]] = [this.block.first, this.block.size, box.first];
    this.forEachRun((start, coordinates, width) => {
      coordinates[0] = first;
      const inner = this.owns(coordinates);
      for (let x = 0; x < width; x++) {
        if (inner && left + x === first) x += own;
        coordinates[0] = left + x;
        if (x < width) visit(start + x, coordinates);
      }
    }, box);
  }

  private get surroundings(): Box {
    return grown(wholeBox(this.size), () => this.halo);
  }
}

export type Domain = Grid | List;
