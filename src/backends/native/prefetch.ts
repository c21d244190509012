import type { Program, Statement } from '../../kernel/program.js';
import type { Table } from '../cpu/table.js';
import { indent } from '../printer.js';
import type { VectorAddress } from './addresses.js';

/** The lines of C with which a sweep over cells asks for memory early. */
export interface Prefetches {
  /** How far ahead. */
  readonly bytes: number;
  /** For every vector. */
  readonly common: readonly string[];
  /** These three see to the arrays that a shortcut does without. */
  readonly opening: readonly string[];
  readonly beforeTest: readonly string[];
  readonly beforeFullBody: readonly string[];
}

/** One for each plane of each array, that of the row furthest ahead, or in two dimensions one for each row. */
function leadingRows(table: Table, block: readonly Statement[]): Map<string, number> {
  const used = new Set(block.flatMap((statement) => ('place' in statement ? table.slotOf(statement.place) : [])));
  const leading = new Map<string, { slot: number; rank: number }>();
  for (const { slot, binding, component, offset } of table.pointers) {
    const rank = offset.reduce((total, value, axis) => total + value * 64 ** axis, 0);
    const key = `${binding}|${component}|${offset.at(-1) ?? 0}`;
    if (used.has(slot) && rank > (leading.get(key)?.rank ?? -Infinity)) leading.set(key, { slot, rank });
  }
  return new Map([...leading].map(([key, { slot }]) => [key, slot]));
}

/**
 * The hardware follows only so many streams at once, and a lattice has more. A prefetch must lead by about as long as
 * memory takes to answer; any more only crowds the cache.
 */
export function prefetchesOf(program: Program, table: Table, addressOf: VectorAddress): Prefetches {
  const { vectorizable, body, shortcut } = program;
  const all = leadingRows(table, vectorizable ? body : []);
  const common = shortcut ? leadingRows(table, [...shortcut.test, ...shortcut.body]) : all;
  const rare = [...all].flatMap(([key, slot]) => (common.has(key) ? [] : slot));
  const prefetch = (slot: number): string => `__builtin_prefetch(${addressOf(slot, 'ahead')});`;
  const nanosecondsPerLine = Math.max(2.5 * common.size, 0.15 * (shortcut?.body ?? body).length);
  const ifRare = (...lines: string[]): string[] => (rare.length ? lines : []);
  return {
    bytes: 64 * Math.max(2, Math.min(32, Math.ceil(250 / nanosecondsPerLine))),
    common: [...common.values()].map(prefetch),
    // Walls and interfaces lie about where they lay a row before. `full` has a bit for each vector that met one there.
    opening: ifRare('unsigned long long full = 0;'),
    beforeTest: ifRare(
      'const unsigned long long bit = 1ull << ((i - (start & -LANES)) / LANES & 63);',
      'const unsigned long long place = lead - ((lead < end ? start : end + LANES - 1) & -LANES);',
      'if (full >> (place / LANES & 63) & 1) {',
      ...indent(rare.map(prefetch)),
      '}',
      'full &= ~bit;',
    ),
    beforeFullBody: ifRare('full |= bit;'),
  };
}
