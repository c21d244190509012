// One checkpoint file. docs/checkpoints.md gives the format.
import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import * as z from 'zod';
import { InputError } from '../engine/index.js';
import { lengthOf, numberTypes, readArray, restoreState, takeInventory } from '../scene/state.js';
import type { StateArray } from '../scene/state.js';
import type { Engine } from '../engine/engine.js';
import type { Simulation } from '../scene/simulation.js';
import type { Parameters } from '../units/parameters.js';
import { sizeOf, writeTogether } from './files.js';
import { originSchema } from './origin.js';

const format = 1;
const signature = 'MENISCUS';
/** The signature, the format and the length of the header. */
const preambleBytes = 16;
const checksumBytes = 32;

const count = z.number().int().min(0);
/** JSON has no way to write the last four. Without the stated type, tsc emits a declaration that it cannot read. */
const real: z.ZodType<number> = z.union([z.number(), z.enum(['NaN', 'Infinity', '-Infinity', '-0']).transform(Number)]);
const spellReal = (_key: string, value: unknown): unknown =>
  Object.is(value, -0) ? '-0' : typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
const namedReals = z.array(z.tuple([z.string(), real]));

const ledgerSchema = z.object({
  columns: z.array(z.string()).optional(),
  frameStep: count.optional(),
  animations: z.array(z.object({ field: z.string(), bytes: count, lowest: real, highest: real })),
  collectionBytes: count,
});

/** How far the output had got. */
export type Ledger = z.output<typeof ledgerSchema>;

const headerSchema = z.object({
  origin: originSchema,
  inventory: z.object({
    step: count,
    variables: namedReals,
    parameters: namedReals,
    arrays: z.array(
      z.object({
        domain: z.string(),
        field: z.string(),
        type: z.enum(['f32', 'f64', 'i32']),
        components: count.min(1),
        size: z.array(count).min(1).max(3),
        margin: count,
      }),
    ),
  }),
  memories: z.array(z.object({ name: z.string(), length: count })),
  ledger: ledgerSchema,
  /** The tolerance, if the run ended here because it was steady. */
  steady: z.number().optional(),
  mlups: real,
});

type Header = z.output<typeof headerSchema>;
export type Circumstances = Pick<Header, 'origin' | 'ledger' | 'steady' | 'mlups'>;

export class DamagedCheckpoint extends InputError {
  override readonly name = 'DamagedCheckpoint';

  constructor(path: string, cause: string) {
    super(`The checkpoint ${path} is damaged: ${cause}.`);
  }
}

export async function writeCheckpoint(
  path: string,
  simulation: Simulation,
  circumstances: Circumstances,
): Promise<void> {
  const { engine, prepared, loop } = simulation;
  const inventory = takeInventory(engine, prepared.scene.parameters);
  const memories = [...loop.memories].map(([name, { length }]) => ({ name, length }));
  const header = Buffer.from(JSON.stringify({ ...circumstances, inventory, memories }, spellReal));
  async function* content(): AsyncGenerator<NodeJS.ArrayBufferView> {
    yield* [Buffer.from(signature), Uint32Array.of(format, header.length), header];
    for (const array of inventory.arrays) yield* readArray(engine, array);
    yield* loop.memories.values();
  }
  async function* sealed(): AsyncGenerator<ArrayBufferView> {
    const hash = createHash('sha256');
    for await (const piece of content()) {
      hash.update(piece);
      yield piece;
    }
    yield hash.digest();
  }
  await writeTogether(simulation.world.grid.ranks, path, sealed(), { durable: true });
}

async function readInto<Target extends ArrayBufferView>(
  path: string,
  position: number,
  target: Target,
): Promise<Target> {
  const file = await open(path);
  try {
    const bytes = new Uint8Array(target.buffer, target.byteOffset, target.byteLength);
    const { bytesRead } = await file.read(bytes, 0, bytes.length, position);
    if (bytesRead < bytes.length) throw new DamagedCheckpoint(path, 'it ends early');
    return target;
  } finally {
    await file.close();
  }
}

async function verify(path: string, size: number): Promise<void> {
  if (size < preambleBytes + checksumBytes) throw new DamagedCheckpoint(path, 'it ends early');
  const hash = createHash('sha256');
  const [end, buffer] = [size - checksumBytes, Buffer.alloc(Math.min(size, 2 ** 22))];
  for (let position = 0; position < end; position += buffer.length)
    hash.update(await readInto(path, position, buffer.subarray(0, end - position)));
  if (!hash.digest().equals(await readInto(path, end, Buffer.alloc(checksumBytes))))
    throw new DamagedCheckpoint(path, 'its checksum does not match its content');
}

/** A checkpoint whose checksum and header have been checked. Its arrays stay in the file. */
export class Checkpoint {
  private readonly positions = new Map<StateArray | string, number>();
  private readonly end: number;

  private constructor(
    readonly path: string,
    readonly header: Header,
    position: number,
  ) {
    for (const array of header.inventory.arrays) {
      this.positions.set(array, position);
      position += lengthOf(array) * numberTypes[array.type].BYTES_PER_ELEMENT;
    }
    for (const { name, length } of header.memories) {
      this.positions.set(name, position);
      position += length * Float64Array.BYTES_PER_ELEMENT;
    }
    this.end = position;
  }

  /** `verified` says that another rank has read all of it. */
  static async open(path: string, verified = false): Promise<Checkpoint> {
    const size = (await sizeOf(path)) ?? 0;
    await (verified ? readInto(path, 0, Buffer.alloc(1)) : verify(path, size)).catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'EIO') throw new DamagedCheckpoint(path, error.message);
      throw error.syscall ? new InputError(`Cannot read ${path}: ${error.message}. Check its permissions.`) : error;
    });
    const preamble = await readInto(path, 0, Buffer.alloc(preambleBytes));
    const [version, headerBytes] = [preamble.readUInt32LE(8), preamble.readUInt32LE(12)];
    if (preamble.toString('latin1', 0, 8) !== signature || preambleBytes + headerBytes > size)
      throw new DamagedCheckpoint(path, 'it does not begin as a checkpoint does');
    if (version !== format) {
      throw new InputError(
        `The checkpoint ${path} has format ${version}, and this version of Meniscus reads format ${format}. Upgrade Meniscus.`,
      );
    }
    const text = (await readInto(path, preambleBytes, Buffer.alloc(headerBytes))).toString();
    let header: Header;
    try {
      header = headerSchema.parse(JSON.parse(text));
    } catch {
      throw new DamagedCheckpoint(path, 'its header cannot be read');
    }
    const checkpoint = new Checkpoint(path, header, preambleBytes + headerBytes);
    if (checkpoint.end !== size - checksumBytes)
      throw new DamagedCheckpoint(path, 'its length is not what its header says');
    return checkpoint;
  }

  get step(): number {
    return this.header.inventory.step;
  }

  /** The engine must be refreshed afterwards. */
  restore(engine: Engine, parameters: Parameters): Promise<void> {
    return restoreState(engine, parameters, {
      inventory: this.header.inventory,
      source: async (array, first, target) =>
        void (await readInto(this.path, this.positions.get(array)! + first * target.BYTES_PER_ELEMENT, target)),
    });
  }

  /** Gives the simulation's observations back what they remembered. */
  async remind({ loop }: Simulation): Promise<void> {
    for (const { name, length } of this.header.memories) {
      const values = loop.memories.get(name);
      if (values?.length === length) await readInto(this.path, this.positions.get(name)!, values);
    }
  }
}
