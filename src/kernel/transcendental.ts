import type { Expression, Operation, Precision, Scalar, Transcendental } from './expression.js';
import { build } from './fold.js';
import { math } from './math.js';
import { range } from './vector.js';

// WebAssembly has no exp, log or sin. Series in primitives also give every back end the same bits.

type Expansion = (precision: Precision, x: Expression, y: Expression) => Expression;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const powerOfTwo = (k: Expression): Expression => build('powerOfTwo', 'real', k);

function series(x: Scalar, terms: number, coefficient: (power: number) => number): Scalar {
  return range(terms).reduceRight<Scalar>((tail, power) => math`${coefficient(power)} + ${x} * ${tail}`, 0);
}

// Each constant is split so that its leading parts times a whole number are exact.
const ln2 = [0.693359375, -2.1219444005469057e-4];
const pi = [3.140625, 9.675025939941406e-4, 1.5099579909783765e-7];

/** Writes eˣ as scale × (1 + excess), with the excess accurate near zero. */
function exponential(precision: Precision, x: Expression): { scale: Expression; excess: Expression } {
  const [limit, terms] = precision === 'f32' ? [87, 7] : [708, 13];
  const bounded = math`clamp(${x}, ${-limit}, ${limit})`;
  const k = math`floor(${bounded} * ${Math.LOG2E} + 0.5)`;
  const rest = math`${bounded} - ${k} * ${ln2[0]} - ${k} * ${ln2[1]}`;
  return { scale: powerOfTwo(k), excess: math`${rest} * ${series(rest, terms, (n) => 1 / factorial(n + 1))}` };
}

function exp(precision: Precision, x: Expression): Expression {
  const { scale, excess } = exponential(precision, x);
  return math`${scale} * (1 + ${excess})`;
}

function log(precision: Precision, x: Expression): Expression {
  const [smallest, largest, terms] = precision === 'f32' ? [2 ** -125, 2 ** 125, 5] : [2 ** -1021, 2 ** 1021, 11];
  const bounded = math`clamp(${x}, ${smallest}, ${largest})`;
  const k = build('exponent', 'real', math`${bounded} * ${Math.SQRT2}`);
  const mantissa = math`${bounded} * ${powerOfTwo(math`-${k}`)}`;
  const s = math`(${mantissa} - 1) / (${mantissa} + 1)`;
  const small = math`${s} * ${series(math`${s}^2`, terms, (n) => 2 / (2 * n + 1))} + ${k} * ${ln2[1]}`;
  // The root makes the logarithm of a negative number NaN.
  return math`${x} < 0 ? sqrt(${x}) : ${k} * ${ln2[0]} + ${small}`;
}

/** sin(x + shift × π), for a shift of 0 or ½. */
function sine(precision: Precision, x: Expression, shift: number): Expression {
  const turns = math`floor(${x} * ${1 / Math.PI} + ${0.5 + shift})`;
  const rest = pi.reduce((value, part) => math`${value} - (${turns} - ${shift}) * ${part}`, x);
  const tail = series(math`${rest}^2`, precision === 'f32' ? 7 : 11, (n) => (-1) ** n / factorial(2 * n + 1));
  return math`(1 - 2 * (${turns} - 2 * floor(0.5 * ${turns}))) * ${rest} * ${tail}`;
}

const expansions: Record<Transcendental, Expansion> = {
  exp,
  log,
  pow: (precision, x, y) => math`${x} == 0 && ${y} > 0 ? 0 : ${exp(precision, math`${y} * ${log(precision, x)}`)}`,
  sin: (precision, x) => sine(precision, x, 0),
  cos: (precision, x) => sine(precision, x, 0.5),
  tanh(precision, x) {
    const { scale, excess } = exponential(precision, math`2 * min(abs(${x}), 20)`);
    const growth = math`${scale} * ${excess} + (${scale} - 1)`;
    const magnitude = math`${growth} / (${growth} + 2)`;
    return math`${x} < 0 ? -${magnitude} : ${magnitude}`;
  },
  atan(precision, x) {
    const halve = (tangent: Expression): Expression => math`${tangent} / (1 + sqrt(1 + ${tangent}^2))`;
    const t = halve(halve(halve(math`clamp(${x}, -1e18, 1e18)`)));
    return math`${t} * ${series(math`${t}^2`, precision === 'f32' ? 5 : 12, (n) => (8 * (-1) ** n) / (2 * n + 1))}`;
  },
};

export function expansionOf(operation: Operation): Expansion | undefined {
  return (expansions as Partial<Record<Operation, Expansion>>)[operation];
}
