import type { ValueType } from '../../kernel/expression.js';
import { isComputed } from '../../kernel/program.js';
import type { Place, Program } from '../../kernel/program.js';
import { argumentSlot } from '../cpu/table.js';
import type { Table } from '../cpu/table.js';
import { infixSymbols, nameOf } from '../printer.js';
import type { Dialect, Spellings } from '../printer.js';
import type { VectorAddress } from './addresses.js';

const spellings: Spellings = {
  negate: (a) => `-${a}`,
  minimum: (a, b) => `lesser(${a}, ${b})`,
  maximum: (a, b) => `greater(${a}, ${b})`,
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
export const neutral = { sum: '0', minimum: '__builtin_inf()', maximum: '-__builtin_inf()' };

export const elementType = (program: Program, binding: number): string =>
  program.bindings[binding].type === 'real' ? 'real' : 'int';

/** The address of a place. `name` spells the values in it. */
export function pointerTo(program: Program, table: Table, place: Place, name = nameOf, index = 'i'): string {
  const { binding, component, at } = place;
  const slot = table.slotOf(place);
  const start = isComputed(component)
    ? `(${elementType(program, binding)} *)address(${slot} + ${name(component.value)})`
    : `p${slot}`;
  return `${start} + ${isComputed(at) ? name(at.value) : index}`;
}

/** For one element at a time, or with `addressOf` for a vector of cells. */
export function dialectOf(program: Program, table: Table, addressOf?: VectorAddress): Dialect {
  const vector = Boolean(addressOf);
  const pointer = (place: Place): string => addressOf?.(table.slotOf(place), 'i') ?? pointerTo(program, table, place);
  const fromDouble = (type: ValueType, text: string): string =>
    type === 'integer' ? `(int)${text}` : `spread(${text})${type === 'boolean' ? ' != spread(0)' : ''}`;
  return {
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
}
