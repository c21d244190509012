import type { Table } from './table.js';

/** With fewer pointers than this, they all stay in registers. */
const leastPointers = 10;
/** Streaming and double buffers each alternate between two sets of pointers. */
const mostVariants = 4;
/** Kernels that run once or twice are not worth compiling again. */
const leastLaunches = 3;

/**
 * Copies of a kernel with their pointers as constants. Otherwise most pointers live on the stack, and where the
 * processor may not let a load overtake a store of unknown address, as in many virtual machines, each store
 * waits for the one before.
 */
export class Variants {
  private readonly known: { slots: Float64Array; entry: number }[] = [];
  private launches = 0;

  constructor(
    private readonly table: Table,
    private readonly slots: Float64Array,
    private readonly build: () => Promise<number>,
  ) {}

  /** The entry that fits the table as it is filled now, a promise while it is being built, or nothing. */
  find(): number | Promise<unknown> | undefined {
    const { pointers } = this.table;
    if (pointers.length < leastPointers || ++this.launches < leastLaunches) return undefined;
    for (const { slots, entry } of this.known) {
      let same = 0;
      while (same < pointers.length && slots[pointers[same].slot] === this.slots[pointers[same].slot]) same++;
      if (same === pointers.length) return entry;
    }
    if (this.known.length === mostVariants) return undefined;
    return this.build().then((entry) => this.known.push({ slots: this.slots.slice(), entry }));
  }
}
