import type { Primitive, ValueType } from '../../kernel/expression.js';
import { isComputed } from '../../kernel/program.js';
import type { Place, Program } from '../../kernel/program.js';
import { spanSize } from '../backend.js';
import { argumentSlot, spansSlot, Table } from '../cpu/table.js';
import { indent, infixSymbols, nameOf, print } from '../printer.js';
import type { Dialect } from '../printer.js';
import { prelude } from './prelude.js';

/** The hardware follows only so many streams at once, and a lattice has more. Many arrays leave less room for each. */
const prefetchBytes = (arrays: number): number => (arrays > 28 ? 192 : 256);

const spellings: Partial<Record<Primitive, (a: string, b: string, c: string) => string>> = {
  negate: (a) => `-${a}`,
  minimum: (a, b) => `choose(${b} < ${a}, ${b}, ${a})`,
  maximum: (a, b) => `choose(${a} < ${b}, ${b}, ${a})`,
  sqrt: (a) => `square_root(${a})`,
  abs: (a) => `magnitude(${a})`,
  floor: (a) => `round_down(${a})`,
  powerOfTwo: (a) => `power_of_two(${a})`,
  exponent: (a) => `exponent(${a})`,
  and: (a, b) => `${a} & ${b}`,
  or: (a, b) => `${a} | ${b}`,
  not: (a) => `${a} == 0`,
  select: (a, b, c) => `choose(${a}, ${b}, ${c})`,
  toReal: (a) => `spread(${a})`,
  toInteger: (a) => `to_integer(${a})`,
};

const typeNames: Record<ValueType, string> = { real: 'reals', integer: 'int', boolean: 'mask' };
const neutral = { sum: '0', minimum: '__builtin_inf()', maximum: '-__builtin_inf()' };

export function generateC(program: Program, vectorBytes: number): string {
  const table = new Table(program);
  const vector = program.vectorizable;
  const lanes = vector ? vectorBytes / (program.precision === 'f32' ? 4 : 8) : 1;
  const elementType = (binding: number): string => (program.bindings[binding].type === 'real' ? 'real' : 'int');
  const pointer = (place: Place): string => {
    const { binding, component, at } = place;
    const slot = table.slotOf(place);
    const start = isComputed(component)
      ? `(${elementType(binding)} *)address(${slot} + ${nameOf(component.value)})`
      : `p${slot}`;
    return `${start} + ${isComputed(at) ? nameOf(at.value) : 'i'}`;
  };
  const fromDouble = (type: ValueType, text: string): string =>
    type === 'integer' ? `(int)${text}` : `spread(${text})${type === 'boolean' ? ' != spread(0)' : ''}`;
  const dialect: Dialect = {
    declare: (type, name, value, mutable) => `${mutable ? '' : 'const '}${typeNames[type]} ${name} = ${value};`,
    constant: (type, number) => fromDouble(type, number.toExponential()),
    argument: (type, slot) => fromDouble(type, `slots[${argumentSlot(slot)}]`),
    coordinate: (axis) => (axis ? `spread(span[${2 + axis}])` : 'spread(span[2]) + distance'),
    index: '(int)i',
    compute: (operation, _, [a, b, c]) => spellings[operation]?.(a, b, c) ?? `${a} ${infixSymbols[operation]} ${b}`,
    load: (place) => `*${vector ? '(reals *)' : ''}(${pointer(place)})`,
    store: (place, value) => (vector ? `put(${pointer(place)}, ${value});` : `*(${pointer(place)}) = ${value};`),
    reduce(slot, value) {
      const kind = program.reductions[slot];
      const counted = vector ? `choose(inside, ${value}, spread(${neutral[kind]}))` : value;
      if (kind === 'sum') return `r${slot} += widen(${counted});`;
      return `{ const reals counted = ${counted}; r${slot} = ${spellings[kind]!(`r${slot}`, 'counted', '')}; }`;
    },
  };

  // One prefetch for each array: that of the row furthest ahead.
  const leading = new Map<string, { slot: number; rank: number }>();
  for (const { slot, binding, component, offset } of vector ? table.pointers : []) {
    const rank = offset.reduce((total, value, axis) => total + value * 64 ** axis, 0);
    const key = `${binding}|${component}`;
    if (rank > (leading.get(key)?.rank ?? -Infinity)) leading.set(key, { slot, rank });
  }
  const prefetches = [...leading.values()].map(({ slot }) => `__builtin_prefetch(p${slot} + ahead);`);
  // Spread over the body, they keep memory busy during the arithmetic.
  const withPrefetches = (block: Program['body']): string[] =>
    print(program, block, dialect).flatMap((line, index, { length }) => {
      const before = (position: number): number => Math.ceil((position * prefetches.length) / length);
      return [...prefetches.slice(before(index), before(index + 1)), line];
    });
  const { shortcut } = program;
  const laneNumbers = Array.from({ length: lanes }, (_, lane) => lane).join(', ');
  const overRows = ['for (long long i = first; i < last; i++) {', ...indent(withPrefetches(program.body)), '}'];
  const overCells = [
    `const int *const spans = (int *)address(${spansSlot});`,
    `for (const int *span = spans + ${spanSize} * first; span < spans + ${spanSize} * last; span += ${spanSize}) {`,
    ...indent([
      'const int start = span[0], end = span[1];',
      // Near its end, a span prefetches for the next one instead of for the padding or the solid beyond it.
      `const long long jump = (span[${spanSize}] & -LANES) - ((end + LANES - 1) & -LANES);`,
      'for (long long i = start & -LANES; i < end; i += LANES) {',
      ...indent([
        `const reals distance = spread((int)i - start) + (reals){${laneNumbers}};`,
        'const mask inside = (distance >= spread(0)) & (distance < spread(end - start));',
        `const long long lead = i + ${prefetchBytes(leading.size)} / sizeof(real), ahead = lead < end ? lead : lead + jump;`,
        'const int whole = __builtin_expect(i >= start && i + LANES <= end, 1);',
        ...(shortcut
          ? [
              ...print(program, shortcut.test, dialect),
              `if (!any(${nameOf(shortcut.condition)})) {`,
              ...indent([...withPrefetches(shortcut.body), 'continue;']),
              '}',
            ]
          : []),
        ...withPrefetches(program.body),
      ]),
      '}',
    ]),
    '}',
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
    'void sweep(char *base, long long table, int first, int last, long long results) {',
    ...indent([
      'const double *const slots = (double *)(base + table);',
      ...table.pointers.map(
        ({ slot, binding }) => `${elementType(binding)} *const p${slot} = (void *)address(${slot});`,
      ),
      ...print(program, program.preamble, dialect),
      ...program.reductions.map((kind, slot) =>
        kind === 'sum' ? `doubles r${slot} = {0};` : `reals r${slot} = spread(${neutral[kind]});`,
      ),
      ...(program.domain === 'cells' ? overCells : overRows),
      ...results,
    ]),
    '}\n',
  ].join('\n');
}
