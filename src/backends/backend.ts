import type { Precision } from '../kernel/expression.js';
import type { Program } from '../kernel/program.js';
import type { Arena, Block } from './arena.js';

/** The arrays of one field, in the arena. */
export interface Storage {
  readonly block: Block;
  readonly type: 'real' | 'integer';
  /** The byte address of element 0 of each component. Streaming moves these instead of the data. */
  readonly origins: Float64Array;
  /** Elements in each component. */
  readonly length: number;
  /** Elements between neighbouring cells, by axis. Empty for a list. */
  readonly strides: readonly number[];
}

/** A span is a run of cells along x, stored as the 32-bit integers start, end, x, y, z. */
export const spanSize = 5;

export interface Spans {
  readonly block: Block;
  readonly count: number;
  /** Where each chunk starts among the spans, then `count`. A chunk never splits a row. */
  readonly chunks: Block;
  readonly chunkCount: number;
  /** Those of the grid. */
  readonly strides: readonly number[];
}

export interface Launch {
  /** One for each of the program's bindings. A device may get one more, of one row, in which to leave the reductions. */
  readonly storages: readonly Storage[];
  readonly arguments: Float64Array;
  /** The number of cells or rows. */
  readonly size: number;
  /** The cells to visit; a list has none. */
  readonly spans?: Spans;
  /** For an ordered program: runs of this many rows add to different places, so they may run side by side. */
  readonly independentRows?: number;
  /** Receives the program's reductions. */
  readonly results: Float64Array;
}

/** Work that is usually finished on return. A promise for every launch would cost more than a small sweep. */
export type Pending = void | Promise<void>;

export type Kernel = (launch: Launch) => Pending;

/** What has crossed between the host and a device, and what the device holds. */
export interface Traffic {
  /** Fields, reductions and anything else that the host waited for. */
  readBacks: number;
  uploads: number;
  deviceBytes: number;
}

/** Memory apart from the arena. The engine uploads a launch's storages first, and downloads what others need. */
export interface Device {
  readonly traffic: Readonly<Traffic>;
  upload(storage: Storage): Pending;
  download(storage: Storage): Promise<void>;
  /** Drops whatever it keeps for a block that the arena takes back. */
  forget(block: Block): void;
  /** Waits for the launches so far, and reads nothing back. */
  finish(): Promise<void>;
}

/** A device's limit was met, or the device was lost. */
export class DeviceError extends Error {
  override readonly name = 'DeviceError';
}

export interface Backend {
  readonly name: string;
  /** What really runs, for people: the compiler, the vector width, the device. */
  readonly description: string;
  readonly threads: number;
  /** Absent when kernels work in the arena itself. */
  readonly device?: Device;
  compile(programs: readonly Program[]): Promise<Kernel[]>;
  dispose(): Promise<void>;
}

export interface Needs {
  readonly precision: Precision;
  readonly bytes: number;
}

/** What the engine must know of a back end with a `Device` before it is created. */
export interface DeviceProfile {
  readonly description: string;
  /** Why `auto` leaves it alone, though it can run. */
  readonly drawback?: string;
  /** The bindings whose every change makes a launch read something back. */
  readsBackAfter?(program: Program): readonly number[];
}

export interface BackendProvider {
  readonly name: string;
  /** Why the back end cannot run here, with the remedy; nothing when it can. */
  obstacle(needs: Needs): Promise<string | undefined>;
  /** Only for back ends with a `Device`, and only when there is no obstacle. */
  profile?(): Promise<DeviceProfile>;
  /** The generated code, for people to read. */
  source(program: Program): string;
  create(arena: Arena, threads: number): Promise<Backend>;
}
