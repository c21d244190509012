import type { Table } from '../cpu/table.js';

// A stencil has far more pointers than the processor has registers. These are two ways to need fewer.

/** The address of a vector of cells, for the pointer in a slot of the table. */
export type VectorAddress = (slot: number, index: 'i' | 'ahead') => string;

interface Addressing {
  readonly addressOf: VectorAddress;
  /** The lines that it needs for each vector. */
  readonly anchors: readonly string[];
}

/** For any grid: cells of one row share a pointer. */
export function rowAddresses({ pointers }: Table): Addressing {
  const firsts = new Map<string, (typeof pointers)[number]>();
  const starts = new Map(
    pointers.map((pointer) => {
      const row = [pointer.binding, pointer.component, ...pointer.offset.slice(1)].join();
      if (!firsts.has(row)) firsts.set(row, pointer);
      const first = firsts.get(row)!;
      const step = pointer.offset[0] - first.offset[0];
      return [pointer.slot, step ? `p${first.slot} + ${step}` : `p${first.slot}`];
    }),
  );
  return { addressOf: (slot, index) => `${starts.get(slot)} + ${index}`, anchors: [] };
}

/** For one filled table: all lie at constant distances from its first. */
export function fixedAddresses({ pointers: [first] }: Table, slots: Float64Array): Addressing {
  return {
    addressOf: (slot, index) => `at_${index} + ${slots[slot] - slots[first.slot]}`,
    anchors: [
      `char *at_i = (char *)(p${first.slot} + i), *at_ahead = (char *)(p${first.slot} + ahead);`,
      // Otherwise the compiler makes a pointer of each sum again.
      '__asm__("" : "+r"(at_i), "+r"(at_ahead));',
    ],
  };
}
