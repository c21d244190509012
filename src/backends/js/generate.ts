import type { ValueType } from '../../kernel/expression.js';
import { isComputed } from '../../kernel/program.js';
import type { Place, Program } from '../../kernel/program.js';
import { spanSize } from '../backend.js';
import { argumentSlot, neutralValues, spansSlot, Table } from '../cpu/table.js';
import { indent, infixSymbols, javaScriptSpellings, nameOf, print } from '../printer.js';
import type { Dialect, Spellings } from '../printer.js';

const spellings: Spellings = {
  ...javaScriptSpellings,
  powerOfTwo: (a) => `2 ** ${a}`,
  exponent: (a) => `exponent(${a})`,
  toInteger: (a) => `Math.max(-2147483648, Math.min(${a}, 2147483647))`,
};

/** The body of a function that takes the arena's buffer and returns the kernel's entry. */
export function generateJavaScript(program: Program): string {
  const table = new Table(program);
  const single = program.precision === 'f32';
  // Rounding after every operation gives the same bits as the compiled back ends.
  const round = (type: ValueType, text: string): string =>
    type === 'integer' ? `(${text}) | 0` : type === 'real' && single ? `Math.fround(${text})` : text;
  const pointer = (binding: number, slot: string | number): string =>
    `(doubles[slots + ${slot}] / ${program.bindings[binding].type}s.BYTES_PER_ELEMENT) | 0`;
  const element = (place: Place): string => {
    const { binding, component, at } = place;
    const slot = table.slotOf(place);
    const start = isComputed(component) ? `(${pointer(binding, `${slot} + ${nameOf(component.value)}`)})` : `p${slot}`;
    return `${program.bindings[binding].type}s[${start} + ${isComputed(at) ? nameOf(at.value) : 'i'}]`;
  };
  const dialect: Dialect = {
    declare: (_, name, value, mutable) => `${mutable ? 'let' : 'const'} ${name} = ${value};`,
    constant: (type, number) => String(type === 'boolean' ? Boolean(number) : number),
    argument: (type, slot) =>
      round(type, `doubles[slots + ${argumentSlot(slot)}]${type === 'boolean' ? ' !== 0' : ''}`),
    coordinate: (axis) => ['x + i - start', 'y', 'z'][axis],
    index: 'i',
    compute(operation, type, [a, b, c]) {
      if (operation === 'multiply' && type === 'integer') return `Math.imul(${a}, ${b})`;
      return round(type, spellings[operation]?.(a, b, c) ?? `${a} ${infixSymbols[operation]} ${b}`);
    },
    load: element,
    store: (place, value) => `${element(place)} = ${value};`,
    reduce(slot, value) {
      const kind = program.reductions[slot];
      return `r${slot} = ${kind === 'sum' ? `r${slot} + ${value}` : spellings[kind]!(`r${slot}`, value, '')};`;
    },
  };

  const body = indent(print(program, program.body, dialect));
  const overRows = ['for (let i = first; i < last; i++) {', ...body, '}'];
  const overCells = [
    'for (let span = first; span < last; span++) {',
    ...indent([
      `const at = (doubles[slots + ${spansSlot}] / 4 + ${spanSize} * span) | 0;`,
      'const start = integers[at], end = integers[at + 1];',
      'const x = integers[at + 2], y = integers[at + 3], z = integers[at + 4];',
      'for (let i = start; i < end; i++) {',
      ...body,
      '}',
    ]),
    '}',
  ];
  return [
    "'use strict';",
    `const reals = new Float${single ? 32 : 64}Array(buffer);`,
    'const integers = new Int32Array(buffer), doubles = new Float64Array(buffer);',
    'const exponent = (x) => { const e = Math.floor(Math.log2(x)); return 2 ** e > x ? e - 1 : e; };',
    'return function sweep(table, first, last, results) {',
    ...indent([
      'const slots = (table / 8) | 0;',
      ...table.pointers.map(({ slot, binding }) => `const p${slot} = ${pointer(binding, slot)};`),
      ...print(program, program.preamble, dialect),
      ...program.reductions.map((kind, slot) => `let r${slot} = ${neutralValues[kind]};`),
      ...(program.domain === 'cells' ? overCells : overRows),
      ...program.reductions.map((_, slot) => `doubles[results / 8 + ${slot}] = r${slot};`),
    ]),
    '};',
  ].join('\n');
}
