import type { Primitive, ValueType } from '../kernel/expression.js';
import type { Place, Program, Statement, Value } from '../kernel/program.js';

/** How one language with C's braces spells each statement. */
export interface Dialect {
  declare(type: ValueType, name: string, value: string, mutable?: boolean): string;
  constant(type: ValueType, number: number): string;
  argument(type: ValueType, slot: number): string;
  coordinate(axis: number): string;
  readonly index: string;
  compute(operation: Primitive, type: ValueType, operands: readonly string[]): string;
  load(place: Place): string;
  store(place: Place, value: string): string;
  /** A load and a store unless given. */
  accumulate?(place: Place, value: string): string;
  reduce(slot: number, value: string): string;
  /** For lanes that leave a loop at different turns. A plain `for` unless given. */
  loop?(statement: Extract<Statement, { kind: 'loop' }>): string[];
}

export const nameOf = (value: Value): string => `v${value}`;

export const infixSymbols: Partial<Record<Primitive, string>> = {
  add: '+',
  subtract: '-',
  multiply: '*',
  divide: '/',
  less: '<',
  lessOrEqual: '<=',
  equal: '==',
};

export type Spellings = Partial<Record<Primitive, (a: string, b: string, c: string) => string>>;

/** What plain JavaScript and gpu.js's subset of it write alike. */
export const javaScriptSpellings: Spellings = {
  negate: (a) => `-${a}`,
  minimum: (a, b) => `${b} < ${a} ? ${b} : ${a}`,
  maximum: (a, b) => `${a} < ${b} ? ${b} : ${a}`,
  sqrt: (a) => `Math.sqrt(${a})`,
  abs: (a) => `Math.abs(${a})`,
  floor: (a) => `Math.floor(${a})`,
  and: (a, b) => `${a} && ${b}`,
  or: (a, b) => `${a} || ${b}`,
  not: (a) => `!${a}`,
  select: (a, b, c) => `${a} ? ${b} : ${c}`,
  toReal: (a) => a,
};

export const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

export function print(program: Program, block: readonly Statement[], dialect: Dialect): string[] {
  const { types } = program;
  const define = (target: Value, value: string): string => dialect.declare(types[target], nameOf(target), value);
  return block.flatMap((statement): string | string[] => {
    switch (statement.kind) {
      case 'constant':
        return define(statement.target, dialect.constant(types[statement.target], statement.number));
      case 'argument':
        return define(statement.target, dialect.argument(types[statement.target], statement.slot));
      case 'coordinate':
        return define(statement.target, dialect.coordinate(statement.axis));
      case 'index':
        return define(statement.target, dialect.index);
      case 'load':
        return define(statement.target, dialect.load(statement.place));
      case 'compute': {
        const { operation, target, operands } = statement;
        return define(target, dialect.compute(operation, types[target], operands.map(nameOf)));
      }
      case 'store': {
        const { place, value, accumulate } = statement;
        if (accumulate && dialect.accumulate) return dialect.accumulate(place, nameOf(value));
        const operands = [dialect.load(place), nameOf(value)];
        return dialect.store(place, accumulate ? dialect.compute('add', types[value], operands) : nameOf(value));
      }
      case 'reduce':
        return dialect.reduce(statement.slot, nameOf(statement.value));
      case 'loop': {
        if (dialect.loop) return dialect.loop(statement);
        const { state, body } = statement;
        const counter = nameOf(statement.counter);
        return [
          ...state.map(({ variable, initial }) =>
            dialect.declare(types[variable], nameOf(variable), nameOf(initial), true),
          ),
          `for (${dialect.declare('integer', counter, '0', true)} ${counter} < ${nameOf(statement.count)}; ${counter}++) {`,
          ...indent([
            ...print(program, body, dialect),
            // One variable's next value may be another's present one.
            ...state.map(({ variable, next }) => dialect.declare(types[variable], `next${variable}`, nameOf(next))),
            ...state.map(({ variable }) => `${nameOf(variable)} = next${variable};`),
          ]),
          '}',
        ];
      }
    }
  });
}
