import Fraction from 'fraction.js';
import { range } from '../kernel/index.js';

export type Row = readonly Fraction[];
export type Matrix = readonly Row[];

export const [zero, one, half] = [new Fraction(0), new Fraction(1), new Fraction(1, 2)];
export const isZero = (value: Fraction): boolean => value.n === 0n;

/** Fraction's own conversion overflows once its parts pass 10³⁰⁸. */
export function toNumber({ s, n, d }: Fraction): number {
  const excess = (value: bigint): number => Math.max(0, 4 * value.toString(16).length - 512);
  const [above, below] = [excess(n), excess(d)];
  return (Number(s * (n >> BigInt(above))) / Number(d >> BigInt(below))) * 2 ** (above - below);
}

function fromDecimal(text: string): Fraction | undefined {
  const [, sign, whole, decimals = '', exponent = '0'] =
    /^\s*([+-]?)(\d{0,40})(?:\.(\d{0,40}))?(?:e([+-]?\d{1,2}))?\s*$/i.exec(text) ?? [];
  if (!whole && !decimals) return undefined;
  const power = Number(exponent) - decimals.length;
  const [digits, scale] = [BigInt(`${sign}${whole}${decimals}`), 10n ** BigInt(Math.abs(power))];
  return power < 0 ? new Fraction(digits, scale) : new Fraction(digits * scale, 1n);
}

/** A decimal or a quotient of two, exactly. A double that is a small fraction but for its last digits is that fraction. */
export function parseRational(source: number | string): Fraction | undefined {
  const [first, second = one, ...others] = String(source).split('/').map(fromDecimal);
  if (!first || others.length || isZero(second) || (String(source).includes('/') && second === one)) return undefined;
  if (typeof source === 'string' || first.d < 10n ** 12n || Math.abs(source) < 1e-6) return first.div(second);
  const simple = first.simplify(1e-15 * Math.max(1, Math.abs(source)));
  return simple.d <= 100_000n ? simple : first;
}

export const total = (values: Row): Fraction => values.reduce((sum, value) => sum.add(value), zero);

export const inner = (a: Row, b: Row): Fraction =>
  a.reduce((sum, value, index) => (isZero(value) || isZero(b[index]) ? sum : sum.add(value.mul(b[index]))), zero);

export const transform = (matrix: Matrix, vector: Row): Fraction[] => matrix.map((row) => inner(row, vector));
export const transpose = (matrix: Matrix): Fraction[][] =>
  matrix[0].map((_, column) => matrix.map((row) => row[column]));
export const unit = (size: number, index: number): Fraction[] =>
  range(size).map((each) => (each === index ? one : zero));

export function product(a: Matrix, b: Matrix): Fraction[][] {
  const columns = transpose(b);
  return a.map((row) => transform(columns, row));
}

/**
 * Gauss–Jordan elimination on the first `width` columns, row by row. `pivots` has each row's leading column, or −1 for
 * a row that is a combination of those above it.
 */
export function eliminate(matrix: Matrix, width: number): { rows: Matrix; pivots: number[] } {
  let rows = matrix;
  const pivots = matrix.map((_, index) => {
    const pivot = rows[index].findIndex((value, column) => column < width && !isZero(value));
    if (pivot < 0) return pivot;
    const scaled = rows[index].map((value) => value.div(rows[index][pivot]));
    const reduce = (row: Row): Row =>
      isZero(row[pivot]) ? row : row.map((value, column) => value.sub(row[pivot].mul(scaled[column])));
    rows = rows.map((row, each) => (each === index ? scaled : reduce(row)));
    return pivot;
  });
  return { rows, pivots };
}

/** The matrix must not be singular. */
export function invert(matrix: Matrix): Matrix {
  const size = matrix.length;
  const { rows, pivots } = eliminate(
    matrix.map((row, index) => [...row, ...unit(size, index)]),
    size,
  );
  return range(size).map((column) => rows[pivots.indexOf(column)].slice(size));
}

export function greatestDivisor(a: bigint, b: bigint): bigint {
  while (b) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

export const leastMultiple = (values: readonly bigint[]): bigint =>
  values.reduce((multiple, value) => (multiple / greatestDivisor(multiple, value)) * value, 1n);
