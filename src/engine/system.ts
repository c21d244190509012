import type { Numbers } from '../backends/arena.js';
import type { Expression, Offset, Parameter, Reduction, Scalar, Vector } from '../kernel/index.js';
import type { Grid, List } from './domain.js';
import type { Field, Traced } from './field.js';

/** The phases of one time step, in order. `refresh` follows them. */
export const stepPhases = [
  'prepare',
  'force',
  'moments',
  'collide',
  'stream',
  'boundary',
  'advect',
  'project',
] as const;

/**
 * - `layout`: once, also when resuming: cell labels and boundary lists.
 * - `initialize`, then `start`: once, for a new run. `start` sees what `refresh` derived from `initialize`.
 * - `refresh`: brings `derived` fields up to date with the state. Running it twice must change nothing.
 * - `restore`: the same for fields that each step keeps up to date itself. It comes before every `refresh` outside a step.
 */
export const phases = ['layout', 'initialize', 'start', 'restore', ...stepPhases, 'refresh'] as const;
export type Phase = (typeof phases)[number];

/** One cell of a grid, for reading. */
export interface Reader {
  /** The cell's centre, in cells. */
  readonly position: readonly Expression[];
  readonly index: Expression;
  read<Value extends Scalar | Vector>(field: Field<Value>, offset?: Offset): Traced<Value>;
}

interface Element {
  readonly index: Expression;
  write<Value extends Scalar | Vector>(field: Field<Value>, value: NoInfer<Value>): void;
  add<Value extends Scalar | Vector>(field: Field<Value>, value: NoInfer<Value>): void;
  /** Reads any cell or row by its index. An index out of range reads the nearest end. */
  gather<Value extends Scalar | Vector>(field: Field<Value>, index: Scalar): Traced<Value>;
  gatherComponent(field: Field, index: Scalar, component: Scalar): Expression;
  reduce(target: Reduction, value: Scalar): void;
}

export interface Cell extends Reader, Element {
  /** Moves each population one cell along its velocity. One that leaves the fluid lands in the cell that it hit. */
  stream(field: Field<Vector>): void;
}

export interface Row extends Element {
  read<Value extends Scalar | Vector>(field: Field<Value>): Traced<Value>;
  /** No two rows may write the same place. */
  scatter<Value extends Scalar | Vector>(field: Field<Value>, index: Scalar, value: NoInfer<Value>): void;
  scatterComponent(field: Field, index: Scalar, component: Scalar, value: Scalar): void;
  /** Rows may add to the same place. They then run in order: on one thread, unless `independentRows` is given. */
  accumulate<Value extends Scalar | Vector>(field: Field<Value>, index: Scalar, value: NoInfer<Value>): void;
  /**
   * For particles: says that the row gathers from the grid only within `reach` cells of a position. On several ranks, the
   * rank of that position works out the row, and the others get what it wrote. The first position given counts.
   */
  locate(position: Vector, reach: number): void;
  /** A cell of a grid, read as a cell system would read it. */
  cell(grid: Grid, index: Scalar, position?: Vector): Reader;
}

/** A value that can be computed for any cell from the present state. */
export interface View {
  readonly name: string;
  readonly shape: 'scalar' | 'vector';
  value(cell: Reader): Scalar | Vector;
  /** The value in cells that sweeps skip. Zero unless given. */
  readonly closed?: number;
}

export interface SimulationEvent {
  readonly type: string;
  readonly [detail: string]: unknown;
}

/** What plain TypeScript may do between kernels. Arrays hold until the next `run` or `resize`. */
export interface Host {
  /** One array for each component, by row or by `grid.index`. */
  read(field: Field): Promise<readonly Readonly<Numbers>[]>;
  write(field: Field): Promise<readonly Numbers[]>;
  /** Keeps the rows that remain. New rows are zero. */
  resize(list: List, count: number): Promise<void>;
  run(task: Task): Promise<void>;
  /** The view in every cell, x fastest, or in the cells with these indices. Components lie side by side. */
  sample(view: View, cells?: ArrayLike<number>): Promise<Float32Array | Float64Array>;
  /** The view in the cells of this rank's block. */
  sampleBlock(view: View): Promise<Float32Array | Float64Array>;
  emit(event: SimulationEvent): void;
}

export interface Access {
  readonly name: string;
  readonly reads?: readonly Field[];
  readonly writes?: readonly Field[];
  /** Fields that are only added to. Such systems need no order among themselves. */
  readonly adds?: readonly Field[];
  /** A promise that it is right on several ranks, although it sees only this rank's block of the grid's arrays. */
  readonly blockwise?: boolean;
}

export interface CellKernel extends Access {
  readonly kind: 'cell';
  /** The main lattice unless given. */
  readonly over?: Grid;
  /** Also visit the cells that are labelled closed. */
  readonly everywhere?: boolean;
  /** How far its gathers from other grids go beyond a block. With it, ghost cells are filled first. */
  readonly reach?: number;
  kernel(cell: Cell): void;
}

export interface ListKernel extends Access {
  readonly kind: 'list';
  readonly over: List;
  /** How far its gathers go beyond the faces. With it, ghost cells are filled first. */
  readonly reach?: number;
  /** A promise that each run of this many rows accumulates into places of its own. The runs then share the threads. */
  readonly independentRows?: Parameter;
  kernel(row: Row): void;
}

export type KernelSystem = CellKernel | ListKernel;

/** Kernels that a host system or a probe runs when it chooses, in the order given. */
export type Task = readonly KernelSystem[];

export interface HostRoutine extends Access {
  readonly kind: 'host';
  /** Runs only at times that are a multiple of this many steps. A GPU need not wait for it in between. */
  readonly every?: number;
  /** Every task that `run` may use. */
  readonly tasks?: readonly Task[];
  run(host: Host): void | Promise<void>;
}

export interface Placement {
  readonly phase: Phase;
  /** Names of other systems. One that ends in `?` may be absent. */
  readonly before?: readonly string[];
  readonly after?: readonly string[];
}

export type System = (KernelSystem | HostRoutine) & Placement;

export const defineSystem = (system: System): System => system;

export const changedBy = ({ writes = [], adds = [] }: Access): Field[] => [...writes, ...adds];
