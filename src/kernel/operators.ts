import { constant, constantValue, Expression, toExpression } from './expression.js';
import type { Operation, Scalar, Vector } from './expression.js';
import { build } from './fold.js';

/** Conditions count as 0 and 1. */
export function toReal(value: Scalar): Expression {
  const node = toExpression(value);
  if (node.type === 'boolean') return build('select', 'real', node, constant(1), constant(0));
  return node.type === 'real' ? node : build('toReal', 'real', node);
}

/** Rounds down. The value must fit 32 bits. */
export function toInteger(value: Scalar): Expression {
  const node = toExpression(value);
  return node.type === 'integer' ? node : build('toInteger', 'integer', floor(node));
}

function toCondition(value: Scalar): Expression {
  const node = toExpression(value);
  return node.type === 'boolean' ? node : not(equal(node, 0));
}

/** Integers stay integers beside each other and beside whole constants. Any other mix is real. */
function unify(first: Scalar, second: Scalar): Expression[] {
  const nodes = [toExpression(first), toExpression(second)];
  const whole = nodes.every((node) => node.type === 'integer' || Number.isInteger(constantValue(node)));
  return nodes.map(whole && nodes.some((node) => node.type === 'integer') ? toInteger : toReal);
}

type Unary = (value: Scalar) => Expression;
type Binary = (first: Scalar, second: Scalar) => Expression;

function binary(operation: Operation, type?: 'boolean'): Binary {
  return (first, second) => {
    const [a, b] = unify(first, second);
    return build(operation, type ?? a.type, a, b);
  };
}

function real(operation: Operation): Unary {
  return (value) => build(operation, 'real', toReal(value));
}

export const add: Binary = binary('add');
export const subtract: Binary = binary('subtract');
export const multiply: Binary = binary('multiply');
export const divide: Binary = (a, b) => build('divide', 'real', toReal(a), toReal(b));
export const negate: Unary = (value) => subtract(0, value);
export const min: Binary = binary('minimum');
export const max: Binary = binary('maximum');
export const less: Binary = binary('less', 'boolean');
export const lessOrEqual: Binary = binary('lessOrEqual', 'boolean');
export const equal: Binary = binary('equal', 'boolean');
export const and: Binary = (a, b) => build('and', 'boolean', toCondition(a), toCondition(b));
export const or: Binary = (a, b) => build('or', 'boolean', toCondition(a), toCondition(b));
export const not: Unary = (value) => build('not', 'boolean', toCondition(value));
export const sqrt: Unary = real('sqrt');
export const abs: Unary = real('abs');
export const floor: Unary = real('floor');
export const exp: Unary = real('exp');
export const log: Unary = real('log');
export const tanh: Unary = real('tanh');
export const sin: Unary = real('sin');
export const cos: Unary = real('cos');
export const atan: Unary = real('atan');

/** Both branches are computed; the condition picks one. */
export function select(condition: Scalar, whenTrue: Scalar, whenFalse: Scalar): Expression {
  const [a, b] = unify(whenTrue, whenFalse);
  return build('select', a.type, toCondition(condition), a, b);
}

/**
 * The same condition, marked as false in most cells. What is selected by it alone is then skipped in those cells.
 * `sign` is tested in its place: a cheaper condition, which must hold wherever this one does.
 */
export function rarely(condition: Scalar, sign: Scalar = condition): Expression {
  const node = toCondition(condition);
  return node.uniform ? node : new Expression('rarely', 'boolean', [node, toCondition(sign)]);
}

export function clamp(value: Scalar, lowest: Scalar, highest: Scalar): Expression {
  return min(max(value, lowest), highest);
}

/** Whole constant powers become products; any other needs a base that is not negative. */
export function pow(base: Scalar, power: Scalar): Expression {
  const known = constantValue(power);
  if (known === 0.5) return sqrt(base);
  if (known === undefined || !Number.isInteger(known)) return build('pow', 'real', toReal(base), toReal(power));
  if (known < 0) return divide(1, pow(base, -known));
  if (known === 0) return constant(1);
  const half = pow(base, Math.floor(known / 2));
  return multiply(multiply(half, half), known % 2 ? base : 1);
}

export function atan2(y: Scalar, x: Scalar): Expression {
  const angle = atan(divide(abs(y), max(abs(x), 1e-30)));
  const upper = select(less(x, 0), subtract(Math.PI, angle), angle);
  return select(less(y, 0), negate(upper), upper);
}

let loopDepth = 0;

/** A loop whose length is known only at run time. Each pass turns the state into the next state. */
export function repeat(
  count: Scalar,
  initial: Vector,
  body: (counter: Expression, state: readonly Expression[]) => Vector,
): Expression[] {
  const depth = { number: loopDepth++ };
  try {
    const start = initial.map((value) => (toExpression(value).type === 'integer' ? toInteger(value) : toReal(value)));
    const counter = new Expression('variable', 'integer', [], depth);
    const state = start.map((value) => new Expression('variable', value.type, [], depth));
    const next = body(counter, state);
    if (next.length !== state.length) {
      throw new TypeError(`A loop with ${state.length} values of state returned ${next.length}. Return one for each.`);
    }
    const typed = next.map((value, index) => (state[index].type === 'integer' ? toInteger(value) : toReal(value)));
    const detail = { ...depth, variables: [counter, ...state] };
    const loop = new Expression('loop', 'real', [toInteger(count), ...start, ...typed], detail);
    return state.map((value, number) => new Expression('result', value.type, [loop], { number }));
  } finally {
    loopDepth--;
  }
}
