import { arithmeticOf } from './evaluate.js';
import { constant, constantValue, Expression } from './expression.js';
import type { Operation, ValueType } from './expression.js';

export type Build = (operation: Operation, type: ValueType, ...operands: Expression[]) => Expression;

const isNegation = (node: Expression): boolean => node.operation === 'negate';
const isNegative = (node: Expression): boolean => isNegation(node) || (constantValue(node) ?? 0) < 0;

/**
 * Simplifies one operation, or returns nothing when no rule applies.
 * No rule reassociates, so the order of rounding is the one that the kernel's author wrote.
 * Signs move outwards, which lets opposite lattice directions share their products.
 */
export function fold(
  operation: Operation,
  type: ValueType,
  operands: readonly Expression[],
  build: Build,
): Expression | undefined {
  const [a, b, c] = operands;
  const values = operands.map(constantValue);
  const apply = arithmeticOf(operation);
  if (apply && values.every((value) => value !== undefined)) {
    return constant(apply(values[0], values[1], values[2]), type);
  }
  const negate = (node: Expression): Expression => build('negate', type, node);
  switch (operation) {
    case 'negate':
      return isNegation(a) ? a.operands[0] : undefined;
    case 'add':
      if (values[0] === 0) return b;
      if (values[1] === 0) return a;
      if (isNegation(b)) return build('subtract', type, a, b.operands[0]);
      return isNegation(a) ? build('subtract', type, b, a.operands[0]) : undefined;
    case 'subtract':
      if (values[1] === 0) return a;
      if (values[0] === 0) return negate(b);
      if (isNegation(b)) return build('add', type, a, b.operands[0]);
      return isNegation(a) ? negate(build('add', type, a.operands[0], b)) : undefined;
    case 'multiply':
    case 'divide':
      if (values[0] === 0) return a;
      if (values[1] === 1) return a;
      if (operation === 'multiply' && (values[1] === 0 || values[0] === 1)) return b;
      if (isNegative(a)) return negate(build(operation, type, negate(a), b));
      return isNegative(b) ? negate(build(operation, type, a, negate(b))) : undefined;
    case 'abs':
      return isNegation(a) ? build('abs', type, a.operands[0]) : undefined;
    case 'not':
      return a.operation === 'not' ? a.operands[0] : undefined;
    case 'select':
      if (values[0] !== undefined) return values[0] ? b : c;
      if (a.operation === 'not') return build('select', type, a.operands[0], c, b);
      return b === c ? b : undefined;
    case 'and':
    case 'or': {
      const known = values.findIndex((value) => value !== undefined);
      if (known < 0) return undefined;
      return Boolean(values[known]) === (operation === 'or') ? operands[known] : operands[1 - known];
    }
    default:
      return undefined;
  }
}

export const build: Build = (operation, type, ...operands) =>
  fold(operation, type, operands, build) ?? new Expression(operation, type, operands);
