import type { Table } from './table.js';

/** Streaming and double buffers each alternate between two sets of pointers. */
const mostVariants = 4;

/** What a kernel has done so far. */
export interface Use {
  readonly pointers: number;
  /** The elements of its latest launch. */
  size: number;
  launches: number;
  /** Over all elements and launches. */
  statements: number;
}

/**
 * Copies of a kernel with their pointers as constants. Otherwise most pointers live on the stack. Each then costs a load,
 * and where the processor may not let a load overtake a store of unknown address, as in many virtual machines, each
 * store waits for the one before.
 */
export class Variants {
  private readonly known: { slots: Float64Array; entry: number }[] = [];
  private readonly use: Use;
  private failed = false;

  constructor(
    private readonly table: Table,
    private readonly slots: Float64Array,
    private readonly build: () => Promise<number>,
    private readonly repays: (use: Use) => boolean,
  ) {
    this.use = { pointers: table.pointers.length, size: 0, launches: 0, statements: 0 };
  }

  /** The entry that fits the table as it is filled now, a promise while it is being built, or nothing. */
  find(size: number, statements: number): number | Promise<unknown> | undefined {
    const { pointers } = this.table;
    this.use.size = size;
    this.use.launches++;
    this.use.statements += size * statements;
    if (!this.repays(this.use)) return undefined;
    for (const { slots, entry } of this.known) {
      let same = 0;
      while (same < pointers.length && slots[pointers[same].slot] === this.slots[pointers[same].slot]) same++;
      if (same === pointers.length) return entry;
    }
    if (this.failed || this.known.length === mostVariants) return undefined;
    return this.build().then(
      (entry) => this.known.push({ slots: this.slots.slice(), entry }),
      // The plain kernel gives the same bits, so a cache folder that has filled up must not end the run.
      () => (this.failed = true),
    );
  }
}
