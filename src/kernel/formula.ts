import jsepModule from 'jsep';
import type { Expression, Scalar } from './expression.js';
import * as operators from './operators.js';

export type Formula =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Formula[] };

type Operator = (...operands: Scalar[]) => Expression;
const { abs, atan2, cos, divide, equal, exp, less, lessOrEqual, negate, not, select, sin, sqrt, subtract } = operators;
const cosineOf = (sine: Scalar): Expression => sqrt(subtract(1, operators.pow(sine, 2)));

const functions: ReadonlyMap<string, Operator> = new Map(
  Object.entries<Operator>({
    abs,
    sqrt,
    exp,
    sin,
    cos,
    atan2,
    select,
    floor: operators.floor,
    log: operators.log,
    tanh: operators.tanh,
    atan: operators.atan,
    pow: operators.pow,
    min: operators.min,
    max: operators.max,
    clamp: operators.clamp,
    tan: (a) => divide(sin(a), cos(a)),
    asin: (a) => atan2(a, cosineOf(a)),
    acos: (a) => atan2(cosineOf(a), a),
    sinh: (a) => divide(subtract(exp(a), exp(negate(a))), 2),
    cosh: (a) => divide(operators.add(exp(a), exp(negate(a))), 2),
    sign: (a) => subtract(less(0, a), less(a, 0)),
  }),
);

const symbols: ReadonlyMap<string, Operator> = new Map(
  Object.entries<Operator>({
    '+': operators.add,
    '-': subtract,
    '*': operators.multiply,
    '/': divide,
    '**': operators.pow,
    '%': (a, b) => subtract(a, operators.multiply(b, operators.floor(divide(a, b)))),
    '<': less,
    '<=': lessOrEqual,
    '>': (a, b) => less(b, a),
    '>=': (a, b) => lessOrEqual(b, a),
    '==': equal,
    '!=': (a, b) => not(equal(a, b)),
    '&&': operators.and,
    '||': operators.or,
    '!': not,
  }),
);

export const functionNames: readonly string[] = [...functions.keys()];

interface Syntax {
  readonly type: string;
  readonly value?: unknown;
  readonly name: string;
  readonly operator: string;
  readonly arguments: Syntax[];
  readonly argument: Syntax;
  readonly callee: Syntax;
  readonly left: Syntax;
  readonly right: Syntax;
  readonly test: Syntax;
  readonly consequent: Syntax;
  readonly alternate: Syntax;
}

const jsep = jsepModule as unknown as (text: string) => Syntax;
const group = '$group';
const call = (name: string, ...operands: Formula[]): Formula => ({ kind: 'call', name, operands });

function convert(node: Syntax): Formula {
  switch (node.type) {
    case 'Literal':
      if (typeof node.value !== 'number') break;
      return { kind: 'number', value: node.value };
    case 'Identifier':
      return { kind: 'name', name: node.name };
    case 'UnaryExpression':
      if (node.operator === '+') return convert(node.argument);
      if (node.operator === '-') return call('-', { kind: 'number', value: 0 }, convert(node.argument));
      return call(node.operator, convert(node.argument));
    case 'BinaryExpression':
      // The parser reads -a^2 as (-a)^2; mathematics reads it as -(a^2).
      if (node.operator === '**' && node.left.type === 'UnaryExpression') {
        return convert({ ...node.left, argument: { ...node, left: node.left.argument } });
      }
      return call(node.operator, convert(node.left), convert(node.right));
    case 'ConditionalExpression':
      return call('select', convert(node.test), convert(node.consequent), convert(node.alternate));
    case 'CallExpression':
      if (node.callee.type !== 'Identifier') break;
      if (node.callee.name !== group) return call(node.callee.name, ...node.arguments.map(convert));
      if (node.arguments.length === 1) return convert(node.arguments[0]);
  }
  throw new SyntaxError('expected one formula of numbers, names, operators and function calls');
}

/** Parses arithmetic with `^` for powers, comparisons, `a ? b : c` and calls. Nothing is executed. */
export function parseFormula(text: string): Formula {
  // Marking the brackets keeps (-a)^2 apart from -a^2.
  const marked = text.replaceAll('^', '**').replace(/(?<![\p{L}\p{N}_$]\s*)\(/gu, ` ${group}(`);
  try {
    return convert(jsep(marked));
  } catch (error) {
    throw new SyntaxError((error as Error).message.replace(/ at character \d+$/, ''), { cause: error });
  }
}

/** Applies an operator or function by the name that it has in formulas. */
export function applyFunction(name: string, operands: readonly Scalar[]): Expression {
  const apply = functions.get(name) ?? symbols.get(name);
  if (!apply) throw new SyntaxError(`"${name}" is not a known function or operator`);
  if ((name === 'min' || name === 'max') && operands.length > 2) {
    return apply(operands[0], applyFunction(name, operands.slice(1)));
  }
  if (operands.length !== apply.length) {
    throw new SyntaxError(`${name} takes ${apply.length} argument(s), not ${operands.length}`);
  }
  return apply(...operands);
}
