import { isComputed } from '../../kernel/program.js';
import type { Program } from '../../kernel/program.js';
import type { Table } from '../cpu/table.js';
import { indent, nameOf, print } from '../printer.js';
import type { Dialect } from '../printer.js';
import { pointerTo } from './dialect.js';
import { columnLookahead } from './lookahead.js';

/** About as many cache lines as a core can wait for at once, a few times over. */
const linesAhead = 64;

/** The loop of a list kernel that takes one row at a time. */
export function oneByOne(program: Program, table: Table, dialect: Dialect): string[] {
  const loop = (lines: readonly string[]): string[] => [
    'for (long long i = first; i < last; i++) {',
    ...indent([...lines, ...print(program, program.body, dialect)]),
    '}',
  ];
  const lookahead = columnLookahead(program);
  const at = lookahead?.places[0].at;
  if (!at || !isComputed(at)) return loop([]);
  const { places, statements } = lookahead;
  return [
    'int latest = 0;',
    ...loop([
      `const long long ahead = i + ${Math.ceil(linesAhead / places.length)};`,
      'if (ahead < last) {',
      ...indent([
        'const long long i = ahead;',
        ...print(program, statements, dialect),
        // A wall across x has each row in other cache lines. Along x, the hardware follows by itself.
        `if ((${nameOf(at.value)} ^ latest) >> 4) {`,
        ...indent(places.map((place) => `__builtin_prefetch(${pointerTo(program, table, place)});`)),
        '}',
        `latest = ${nameOf(at.value)};`,
      ]),
      '}',
    ]),
  ];
}
