import { Parameter, reachable, toExpression } from './expression.js';
import type { Operation, Primitive, Scalar, Transcendental } from './expression.js';

type Arithmetic = (a: number, b: number, c: number) => number;

const arithmetic: Record<Primitive | Transcendental, Arithmetic> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  negate: (a) => -a,
  minimum: (a, b) => (b < a ? b : a),
  maximum: (a, b) => (a < b ? b : a),
  sqrt: Math.sqrt,
  abs: Math.abs,
  floor: Math.floor,
  powerOfTwo: (a) => 2 ** a,
  exponent: (a) => Math.floor(Math.log2(a)),
  less: (a, b) => Number(a < b),
  lessOrEqual: (a, b) => Number(a <= b),
  equal: (a, b) => Number(a === b),
  and: (a, b) => a && b,
  or: (a, b) => a || b,
  not: (a) => Number(!a),
  select: (a, b, c) => (a ? b : c),
  toReal: (a) => a,
  toInteger: Math.trunc,
  exp: Math.exp,
  log: Math.log,
  pow: Math.pow,
  tanh: Math.tanh,
  sin: Math.sin,
  cos: Math.cos,
  atan: Math.atan,
};

export function arithmeticOf(operation: Operation): Arithmetic | undefined {
  return (arithmetic as Partial<Record<Operation, Arithmetic>>)[operation];
}

/** Prepares uniform expressions for repeated evaluation in f64. Every call refills the same array. */
export function evaluator(values: readonly Scalar[]): () => Float64Array {
  const roots = values.map(toExpression);
  if (!roots.every((root) => root.uniform)) {
    throw new TypeError('This value differs from cell to cell, so it exists only inside a kernel.');
  }
  const nodes = reachable(roots);
  const position = new Map(nodes.map((node, index) => [node, index]));
  const registers = Float64Array.from(nodes, (node) => node.detail.number ?? 0);
  const steps = nodes.flatMap((node, target): (() => void)[] => {
    if (node instanceof Parameter) return [() => void (registers[target] = node.value)];
    const apply = arithmeticOf(node.operation);
    if (!apply) return [];
    const [a, b = a, c = a] = node.operands.map((operand) => position.get(operand)!);
    return [() => void (registers[target] = apply(registers[a], registers[b], registers[c]))];
  });
  const outputs = roots.map((root) => position.get(root)!);
  const results = new Float64Array(roots.length);
  return () => {
    for (let index = 0; index < steps.length; index++) steps[index]();
    for (let index = 0; index < outputs.length; index++) results[index] = registers[outputs[index]];
    return results;
  };
}

/** The present value of an expression over parameters. */
export function evaluate(value: Scalar): number {
  return typeof value === 'number' ? value : evaluator([value])()[0];
}
