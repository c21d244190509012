import type { Program } from '../../kernel/program.js';
import { spanSize } from '../backend.js';
import { spansSlot, Table } from '../cpu/table.js';
import { indent, nameOf, print } from '../printer.js';
import { fixedAddresses, rowAddresses } from './addresses.js';
import { dialectOf, elementType, neutral } from './dialect.js';
import { oneByOne } from './one-by-one.js';
import { prefetchesOf } from './prefetch.js';
import { prelude } from './prelude.js';
import { gainsFromLanes, rowHelpers, rowsInLanes } from './rows.js';

/** With `slots`, the filled table of a vectorizable program, the distances between its pointers become constants. */
export function generateC(program: Program, vectorBytes: number, slots?: Float64Array): string {
  const table = new Table(program);
  const vector = program.vectorizable;
  const inLanes = vectorBytes > 16 && gainsFromLanes(program);
  const lanes = vector || inLanes ? vectorBytes / (program.precision === 'f32' ? 4 : 8) : 1;
  const { addressOf, anchors } = slots ? fixedAddresses(table, slots) : rowAddresses(table);
  const dialect = dialectOf(program, table, vector ? addressOf : undefined);

  const prefetches = prefetchesOf(program, table, addressOf);
  // Spread over the body, they keep memory busy during the arithmetic.
  const withPrefetches = (block: Program['body']): string[] =>
    print(program, block, dialect).flatMap((line, index, { length }) => {
      const before = (position: number): number => Math.ceil((position * prefetches.common.length) / length);
      return [...prefetches.common.slice(before(index), before(index + 1)), line];
    });
  const { shortcut } = program;
  const laneNumbers = Array.from({ length: lanes }, (_, lane) => lane).join(', ');
  const overRows = oneByOne(program, table, dialect);
  const overCells = [
    `const int *const spans = (int *)address(${spansSlot});`,
    ...prefetches.opening,
    `for (const int *span = spans + ${spanSize} * first; span < spans + ${spanSize} * last; span += ${spanSize}) {`,
    ...indent([
      'const int start = span[0], end = span[1];',
      // Near its end, a span prefetches for the next one instead of for the padding or the solid beyond it.
      `const long long jump = (span[${spanSize}] & -LANES) - ((end + LANES - 1) & -LANES);`,
      ...(vector
        ? ['{', ...indent(['const long long i = start, ahead = end - 1;', ...anchors, ...prefetches.atEnd]), '}']
        : []),
      'for (long long i = start & -LANES; i < end; i += LANES) {',
      ...indent([
        `const reals distance = spread((int)i - start) + (reals){${laneNumbers}};`,
        'const mask inside = (distance >= spread(0)) & (distance < spread(end - start));',
        `const long long lead = i + ${prefetches.bytes} / sizeof(real), ahead = lead < end ? lead : lead + jump;`,
        ...(vector ? ['find_lanes(i - start, end - i);', ...anchors] : []),
        ...(shortcut
          ? [
              ...prefetches.beforeTest,
              ...print(program, shortcut.test, dialect),
              `if (!any(${nameOf(shortcut.condition)})) {`,
              ...indent([...withPrefetches(shortcut.body), 'continue;']),
              '}',
              ...prefetches.beforeFullBody,
            ]
          : []),
        ...withPrefetches(program.body),
      ]),
      '}',
    ]),
    '}',
  ];
  const opening = [
    ...print(program, program.preamble, dialect),
    ...program.reductions.map((kind, slot) =>
      kind === 'sum' ? `doubles r${slot} = {0};` : `reals r${slot} = spread(${neutral[kind]});`,
    ),
  ];
  const results = program.reductions.map((kind, slot) => {
    const result = `((double *)(base + results))[${slot}]`;
    if (!vector) return `${result} = r${slot};`;
    const lane = `r${slot}[lane]`;
    const next =
      kind === 'sum' ? `total + ${lane}` : `${lane} ${kind === 'minimum' ? '<' : '>'} total ? ${lane} : total`;
    return `{ double total = ${neutral[kind]}; for (int lane = 0; lane < LANES; lane++) total = ${next}; ${result} = total; }`;
  });
  return [
    prelude(program.precision, lanes),
    ...(inLanes ? [rowHelpers(program.precision, lanes)] : []),
    'void sweep(char *base, long long table, int first, int last, long long results) {',
    ...indent([
      'const double *const slots = (double *)(base + table);',
      ...table.pointers.map(
        ({ slot, binding }) => `${elementType(program, binding)} *const p${slot} = (void *)address(${slot});`,
      ),
      ...(inLanes ? rowsInLanes(program, table) : [...opening, ...(program.domain === 'cells' ? overCells : overRows)]),
      ...results,
    ]),
    '}\n',
  ].join('\n');
}
