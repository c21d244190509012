import { flatten } from '../../kernel/program.js';
import type { Program } from '../../kernel/program.js';
import type { Arena } from '../arena.js';
import type { Backend, Kernel, Launch } from '../backend.js';
import { Pool } from './pool.js';
import type { Spawn } from './pool.js';
import { argumentSlot, neutralValues, spansSlot, Table } from './table.js';
import { Variants } from './variants.js';
import type { Use } from './variants.js';
import { positions as at } from './worker.js';
import type { Linker } from './worker.js';

/** What sets one CPU back end apart from another. */
export interface Target<Artifact> {
  readonly name: string;
  readonly description: string;
  /** An artifact must survive being posted to a worker. */
  build(program: Program): Artifact | Promise<Artifact>;
  /** Builds it again with the pointers of a filled table as constants, once that repays the time. */
  readonly specialization?: {
    build(program: Program, slots: Float64Array): Promise<Artifact>;
    repays(program: Program, use: Use): boolean;
  };
  readonly link: Linker<Artifact>;
}

/** Statements in a chunk of a list, and in the smallest launch that is worth sharing. */
const chunkWork = 40_000;
const parallelWork = 60_000;
/** Chunks grow only while each thread keeps several. */
const chunksPerThread = 16;
/** More of a grid's chunks in one call would only keep the other threads waiting at the end. */
const mostJoined = 8;

export class CpuBackend<Artifact> implements Backend {
  readonly name: string;
  readonly description: string;
  readonly threads: number;
  private readonly pool: Pool<Artifact>;

  constructor(
    private readonly target: Target<Artifact>,
    private readonly arena: Arena,
    threads: number,
    spawn: Spawn,
  ) {
    this.name = target.name;
    this.description = target.description;
    this.threads = arena.shared ? threads : 1;
    this.pool = new Pool(arena, this.threads, target.link, spawn);
  }

  async compile(programs: readonly Program[]): Promise<Kernel[]> {
    const entries = await this.pool.link(await Promise.all(programs.map((program) => this.target.build(program))));
    return programs.map((program, index) => this.kernel(program, entries[index]));
  }

  dispose(): Promise<void> {
    return this.pool.dispose();
  }

  private kernel(program: Program, entry: number): Kernel {
    const { arena, pool } = this;
    const { job } = pool;
    const table = new Table(program);
    const tableBlock = arena.allocate(8 * table.size);
    const slots = arena.doubles(tableBlock);
    const statements = flatten(program.body);
    const work = Math.max(1, statements.length * (statements.some(({ kind }) => kind === 'loop') ? 8 : 1));
    const partials = new Partials(program, arena);

    const { specialization } = this.target;
    const variants =
      specialization &&
      new Variants(
        table,
        slots,
        async () => (await pool.link([await specialization.build(program, slots)]))[0],
        (use) => specialization.repays(program, use),
      );

    const kernel: Kernel = (launch) => {
      const { spans, size, independentRows } = launch;
      slots[spansSlot] = spans?.block.address ?? 0;
      slots.set(launch.arguments, argumentSlot(0));
      for (const { slot, binding, component, offset } of table.pointers) {
        const { origins, strides, type } = launch.storages[binding];
        let distance = 0;
        for (let axis = 0; axis < offset.length; axis++) distance += offset[axis] * strides[axis];
        slots[slot] = origins[component] + distance * arena.elementBytes(type);
      }
      const variant = variants?.find(size, work);
      if (variant instanceof Promise) return variant.then(() => kernel(launch));
      const rows = spans?.chunkCount ?? size;
      // Long chunks save calls and let a kernel prefetch. Those of a reduction stay as they are, since they group its terms.
      const longest = program.reductions.length ? 0 : Math.floor(rows / (chunksPerThread * this.threads));
      const chunkRows = spans
        ? Math.max(1, Math.min(longest, mostJoined))
        : independentRows || Math.max(longest - (longest % 64), Math.ceil(chunkWork / work));
      const chunkCount = Math.ceil(rows / chunkRows);
      job[at.entry] = variant ?? entry;
      job[at.table] = tableBlock.address;
      job[at.chunkCount] = chunkCount;
      job[at.chunks] = spans?.chunks.address ?? 0;
      job[at.rows] = rows;
      job[at.chunkRows] = chunkRows;
      job[at.results] = partials.reserve(chunkCount);
      job[at.resultBytes] = 8 * program.reductions.length;
      const divisible = !program.ordered || Boolean(independentRows);
      const pending = pool.run(divisible && size * work > parallelWork * (program.vectorizable ? 8 : 1));
      return pending ? pending.then(() => partials.combine(launch, chunkCount)) : partials.combine(launch, chunkCount);
    };
    return kernel;
  }
}

/** Each chunk's reductions. Combining them in order makes the result the same on any number of threads. */
class Partials {
  private values: Float64Array = new Float64Array(0);

  constructor(
    private readonly program: Program,
    private readonly arena: Arena,
  ) {}

  reserve(chunkCount: number): number {
    const needed = chunkCount * this.program.reductions.length;
    if (needed > this.values.length) this.values = this.arena.doubles(this.arena.allocate(16 * needed));
    return this.values.byteOffset;
  }

  combine({ results }: Launch, chunkCount: number): void {
    const { reductions } = this.program;
    for (let slot = 0; slot < reductions.length; slot++) {
      const kind = reductions[slot];
      let total = neutralValues[kind];
      for (let chunk = 0; chunk < chunkCount; chunk++) {
        const value = this.values[chunk * reductions.length + slot];
        total = kind === 'sum' ? total + value : kind === 'minimum' ? Math.min(total, value) : Math.max(total, value);
      }
      results[slot] = total;
    }
  }
}
