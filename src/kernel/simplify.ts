import { constant, Expression } from './expression.js';
import type { Detail, Operation, Precision, ValueType } from './expression.js';
import { fold } from './fold.js';
import type { Build } from './fold.js';
import { expansionOf } from './transcendental.js';

const commutative: ReadonlySet<Operation> = new Set(['add', 'multiply', 'equal', 'and', 'or']);

/**
 * Returns a function that rewrites expressions so that equal values are one node.
 * Nodes are numbered in the order of first use, so the same kernel always gives the same source.
 * `withoutRare` takes every condition marked with `rarely` as false.
 */
export function simplifier(precision: Precision, withoutRare = false): (root: Expression) => Expression {
  const numbers = new Map<object, number>();
  const table = new Map<string, Expression>();
  const rewritten = new Map<Expression, Expression>();

  const numberOf = (item: object): number => {
    if (!numbers.has(item)) numbers.set(item, numbers.size);
    return numbers.get(item)!;
  };

  const intern = (operation: Operation, type: ValueType, operands: Expression[], detail: Detail = {}): Expression => {
    const identity = detail.source ?? detail.variables;
    const parts = [operation, type, detail.number, identity && numberOf(identity), detail.component, detail.offset];
    const key = `${parts.join('|')}|${operands.map(numberOf).join()}`;
    let node = table.get(key);
    if (!node) {
      node = new Expression(operation, type, operands, detail);
      table.set(key, node);
      rewritten.set(node, node);
      numberOf(node);
    }
    return node;
  };

  const build: Build = (operation, type, ...operands) => {
    const folded = fold(operation, type, operands, build);
    if (folded) return visit(folded);
    const [a, b] = operands;
    if (b && numberOf(a) > numberOf(b)) {
      if (commutative.has(operation)) return intern(operation, type, [b, a]);
      if (operation === 'subtract' && table.has(`subtract|${type}|||||${numberOf(b)},${numberOf(a)}`)) {
        return build('negate', type, intern(operation, type, [b, a]));
      }
    }
    return intern(operation, type, operands);
  };

  const rewrite = (node: Expression): Expression => {
    if (node.operation === 'parameter' || node.operation === 'variable') return node;
    if (node.operation === 'rarely') return visit(withoutRare ? constant(0, 'boolean') : node.operands[0]);
    const operands = node.operands.map(visit);
    const expansion = node.uniform ? undefined : expansionOf(node.operation);
    if (expansion) return visit(expansion(precision, operands[0], operands[1]));
    const plain = operands.length > 0 && Object.keys(node.detail).length === 0;
    return plain
      ? build(node.operation, node.type, ...operands)
      : intern(node.operation, node.type, operands, node.detail);
  };

  const visit = (node: Expression): Expression => {
    let result = rewritten.get(node);
    if (!result) rewritten.set(node, (result = rewrite(node)));
    return result;
  };
  return visit;
}
