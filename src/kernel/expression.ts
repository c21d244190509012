export type Precision = 'f32' | 'f64';
export type ValueType = 'real' | 'integer' | 'boolean';

/** What every back end implements. `minimum(a, b)` is `b < a ? b : a`, so a NaN in `a` survives. */
export type Primitive =
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'negate'
  | 'minimum'
  | 'maximum'
  | 'sqrt'
  | 'abs'
  | 'floor'
  | 'powerOfTwo'
  | 'exponent'
  | 'less'
  | 'lessOrEqual'
  | 'equal'
  | 'and'
  | 'or'
  | 'not'
  | 'select'
  | 'toReal'
  | 'toInteger';

/** Rewritten as primitives before a back end sees them. */
export type Transcendental = 'exp' | 'log' | 'pow' | 'tanh' | 'sin' | 'cos' | 'atan';

export type Operation =
  | Primitive
  | Transcendental
  | 'constant'
  | 'parameter'
  | 'coordinate'
  | 'index'
  | 'load'
  | 'gather'
  | 'rarely'
  | 'variable'
  | 'loop'
  | 'result';

export type Offset = readonly number[];

export interface Detail {
  /** A constant's value, a coordinate's axis, a loop's depth or the position of a loop's result. */
  readonly number?: number;
  /** What a load or gather reads. The kernel layer only compares it by identity. */
  readonly source?: object;
  readonly component?: number;
  readonly offset?: Offset;
  /** A loop's counter, then its state. */
  readonly variables?: readonly Expression[];
}

const varying: ReadonlySet<Operation> = new Set(['coordinate', 'index', 'load', 'gather', 'variable', 'loop']);

/** An immutable node of a traced computation. */
export class Expression {
  /** True when the value is the same in every cell, so that the host can compute it once. */
  readonly uniform: boolean;

  constructor(
    readonly operation: Operation,
    readonly type: ValueType,
    readonly operands: readonly Expression[] = [],
    readonly detail: Detail = {},
  ) {
    this.uniform = !varying.has(operation) && operands.every((operand) => operand.uniform);
  }

  /** `a * b` on expressions would otherwise give NaN without a word. */
  valueOf(): never {
    throw new TypeError('JavaScript operators do not work on kernel values. Write the formula as math`${a} * ${b}`.');
  }
}

/** A number that kernels read at run time: changing it needs no recompilation. */
export class Parameter extends Expression {
  constructor(
    public value: number,
    type: ValueType = 'real',
  ) {
    super('parameter', type);
  }
}

export type ReductionKind = 'sum' | 'minimum' | 'maximum';

/** The result of a sum or extremum over a sweep. Later kernels can read it like any parameter. */
export class Reduction extends Parameter {
  constructor(readonly kind: ReductionKind = 'sum') {
    super(0);
  }
}

export type Scalar = Expression | number;
export type Vector = readonly Scalar[];

export function constant(value: number, type: ValueType = 'real'): Expression {
  return new Expression('constant', type, [], { number: value });
}

export function toExpression(value: Scalar): Expression {
  if (value instanceof Expression) return value;
  if (typeof value !== 'number') {
    throw new TypeError(
      `Expected a number or a kernel value, but got ${Array.isArray(value) ? 'a vector' : typeof value}.`,
    );
  }
  return constant(value);
}

/** The value, if it is known while tracing. */
export function constantValue(value: Scalar): number | undefined {
  if (typeof value === 'number') return value;
  return value.operation === 'constant' ? value.detail.number : undefined;
}

/** Every node that the roots depend on, operands first. */
export function reachable(roots: Iterable<Expression>): Expression[] {
  const seen = new Set<Expression>();
  const visit = (node: Expression): void => {
    if (seen.has(node)) return;
    node.operands.forEach(visit);
    seen.add(node);
  };
  for (const root of roots) visit(root);
  return [...seen];
}
