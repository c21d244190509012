import Fraction from 'fraction.js';
import { range } from '../kernel/index.js';
import { greatestDivisor, isZero, leastMultiple } from './rational.js';

/** `weight` times the value `shift` cells back: the monomial weight · x^shift. */
export interface Term {
  readonly shift: readonly number[];
  readonly weight: Fraction;
}

// The exponents of a monomial are the signed digits of one number, so that multiplying monomials is adding keys.
const base = 2048;
const keyOf = (shift: readonly number[]): number => shift.reduce((key, value) => key * base + value, 0);

function shiftOf(key: number, dimensions: number): number[] {
  const above = (digits: number): number => Math.round(key / base ** digits);
  return range(dimensions).map((axis) => above(dimensions - 1 - axis) - base * above(dimensions - axis) + 0);
}

/** A polynomial in the shift operators and their inverses. One denominator serves all terms, which spares most reductions. */
export class Laurent {
  private constructor(
    private readonly numerators: ReadonlyMap<number, bigint>,
    private readonly denominator: bigint,
  ) {}

  static readonly one = new Laurent(new Map([[0, 1n]]), 1n);

  static of(terms: readonly Term[]): Laurent {
    return Laurent.combine(
      terms.map(({ weight }) => weight),
      terms.map(({ shift }) => Laurent.one.shifted(shift)),
    );
  }

  /** Σ weights[i] · polynomials[i] */
  static combine(weights: readonly Fraction[], polynomials: readonly Laurent[]): Laurent {
    const present = range(weights.length).filter((part) => !isZero(weights[part]) && polynomials[part].numerators.size);
    const denominators = present.map((part) => weights[part].d * polynomials[part].denominator);
    const denominator = leastMultiple(denominators);
    const sums = new Map<number, bigint>();
    present.forEach((part, index) => {
      const factor = weights[part].s * weights[part].n * (denominator / denominators[index]);
      polynomials[part].numerators.forEach((value, key) => sums.set(key, (sums.get(key) ?? 0n) + factor * value));
    });
    let divisor = denominator;
    for (const [key, value] of sums) {
      if (!value) sums.delete(key);
      else if (divisor > 1n) divisor = greatestDivisor(value, divisor);
    }
    if (divisor > 1n) sums.forEach((value, key) => sums.set(key, value / divisor));
    return new Laurent(sums, denominator / divisor);
  }

  /** Times x^shift. */
  shifted(shift: readonly number[]): Laurent {
    const step = keyOf(shift);
    const moved = new Map<number, bigint>();
    this.numerators.forEach((value, key) => moved.set(key + step, value));
    return new Laurent(moved, this.denominator);
  }

  /** Those that are not zero, from the furthest back. */
  terms(dimensions: number): Term[] {
    return [...this.numerators]
      .sort(([a], [b]) => b - a)
      .map(([key, value]) => ({ shift: shiftOf(key, dimensions), weight: new Fraction(value, this.denominator) }));
  }
}
