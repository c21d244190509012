import { add, divide, Expression, less, math, multiply, negate, select } from '../../src/plugin/index.js';
import type { Scalar } from '../../src/plugin/index.js';

/** What a node with the derivative `outer` passes on to each of its operands. */
function chainRule(node: Expression, outer: Scalar): Scalar[] {
  const [a, b] = node.operands;
  const either = (first: Scalar): Scalar[] => [select(first, outer, 0), select(first, 0, outer)];
  switch (node.operation) {
    case 'add':
      return [outer, outer];
    case 'subtract':
      return [outer, negate(outer)];
    case 'negate':
      return [negate(outer)];
    case 'multiply':
      return [multiply(outer, b), multiply(outer, a)];
    case 'divide':
      return [multiply(outer, divide(1, b)), math`-${outer} * (1 / ${b}) * ${node}`];
    case 'sqrt':
      return [math`0.5 * ${outer} / ${node}`];
    case 'minimum':
      return either(less(a, b));
    case 'maximum':
      return either(less(b, a));
    case 'select':
      return [0, ...either(a)];
    default:
      throw new TypeError(`"${node.operation}" has no derivative here`);
  }
}

/** The derivatives of a traced value with respect to some of the values that it was made from, by reverse accumulation. */
export function derivatives(value: Scalar, variables: readonly Expression[]): Scalar[] {
  const dependent = new Map<Expression, boolean>(variables.map((variable) => [variable, true]));
  const order: Expression[] = [];
  const depends = (node: Expression): boolean => {
    if (!dependent.has(node)) {
      const smooth = node.type === 'real' && node.operation !== 'floor';
      dependent.set(node, smooth && node.operands.filter(depends).length > 0);
      if (dependent.get(node)) order.push(node);
    }
    return dependent.get(node)!;
  };
  const totals = new Map<Expression, Scalar>(value instanceof Expression && depends(value) ? [[value, 1]] : []);
  for (const node of order.reverse()) {
    chainRule(node, totals.get(node)!).forEach((part, at) => {
      const operand = node.operands[at];
      if (depends(operand)) totals.set(operand, add(totals.get(operand) ?? 0, part));
    });
  }
  return variables.map((variable) => totals.get(variable) ?? 0);
}
