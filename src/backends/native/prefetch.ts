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
  /** For every span, with `ahead` at its last cell. A stencil reaches past it, into a line that the others jump over. */
  readonly atEnd: readonly string[];
  /** These three see to the arrays that a shortcut does without. */
  readonly opening: readonly string[];
  readonly beforeTest: readonly string[];
  readonly beforeFullBody: readonly string[];
}

interface Row {
  readonly slot: number;
  readonly rank: number;
  /** The offset of that slot along x, and the greatest in its plane. */
  readonly x: number;
  readonly reach: number;
}

/** One for each plane of each array, that of the row furthest ahead, or in two dimensions one for each row. */
function leadingRows(table: Table, block: readonly Statement[]): Map<string, Row> {
  const used = new Set(block.flatMap((statement) => ('place' in statement ? table.slotOf(statement.place) : [])));
  const leading = new Map<string, Row>();
  for (const { slot, binding, component, offset } of table.pointers) {
    if (!used.has(slot)) continue;
    const rank = offset.reduce((total, value, axis) => total + value * 64 ** axis, 0);
    const key = `${binding}|${component}|${offset.at(-1) ?? 0}`;
    const [known, x = 0] = [leading.get(key), offset[0]];
    const reach = Math.max(x, known?.reach ?? x);
    leading.set(key, known && known.rank > rank ? { ...known, reach } : { slot, rank, x, reach });
  }
  return leading;
}

/**
 * The hardware follows only so many streams at once, and a lattice has more. A prefetch must lead by about as long as
 * memory takes to answer; any more only crowds the cache.
 */
export function prefetchesOf(program: Program, table: Table, addressOf: VectorAddress): Prefetches {
  const { vectorizable, body, shortcut } = program;
  const all = leadingRows(table, vectorizable ? body : []);
  const common = shortcut ? leadingRows(table, [...shortcut.test, ...shortcut.body]) : all;
  const rare = [...all].flatMap(([key, row]) => (common.has(key) ? [] : row));
  const prefetch = ({ slot }: Row): string => `__builtin_prefetch(${addressOf(slot, 'ahead')});`;
  const prefetchEnds = (rows: readonly Row[]): string[] =>
    rows.flatMap(({ slot, x, reach }) =>
      reach > 0 ? `__builtin_prefetch((real *)(${addressOf(slot, 'ahead')}) + ${reach - x});` : [],
    );
  const nanosecondsPerLine = Math.max(2.5 * common.size, 0.15 * (shortcut?.body ?? body).length);
  const ifRare = (...lines: string[]): string[] => (rare.length ? lines : []);
  return {
    bytes: 64 * Math.max(2, Math.min(32, Math.ceil(250 / nanosecondsPerLine))),
    common: [...common.values()].map(prefetch),
    atEnd: [...prefetchEnds([...common.values()]), ...ifRare('if (full) {', ...indent(prefetchEnds(rare)), '}')],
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
