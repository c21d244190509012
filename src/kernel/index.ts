export { evaluate, evaluator } from './evaluate.js';
export { constantValue, Expression, Parameter, Reduction } from './expression.js';
export type { Offset, Precision, Scalar, Vector } from './expression.js';
export { math } from './math.js';
export * from './operators.js';
export * from './stencil.js';
export * from './vector.js';
export * from './velocity-set.js';
