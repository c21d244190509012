import Fraction from 'fraction.js';
import { range } from '../kernel/index.js';
import type { Recurrence } from './finite-difference.js';
import { Laurent } from './laurent.js';
import { leastMultiple } from './rational.js';
import type { Row } from './rational.js';
import type { Scheme } from './scheme.js';

// The rows e₁ Eⁿ are linearly dependent over the Laurent polynomials from n = o on (Bellotti 2024, §6). Elimination on
// polynomials swells beyond reach, so the shifts are given values modulo a large prime. A rank can only drop there if
// the point is a root of a fixed polynomial, for which the odds are below 10⁻³⁰ (Schwartz 1980).

/** The exponents of Mersenne primes. */
const primeBits = [127, 521, 1279, 2281, 4423, 9689, 21701, 44497, 110503, 216091];

class Residues {
  readonly prime: bigint;

  constructor(bits: number) {
    this.prime = 2n ** BigInt(bits) - 1n;
  }

  reduce(value: bigint): bigint {
    const rest = value % this.prime;
    return rest < 0n ? rest + this.prime : rest;
  }

  /** The whole number nearest to zero that has this residue. */
  lift(value: bigint): bigint {
    return 2n * value > this.prime ? value - this.prime : value;
  }

  invert(value: bigint): bigint {
    let [rest, next, factor, nextFactor] = [this.prime, this.reduce(value), 0n, 1n];
    while (next) {
      const quotient = rest / next;
      [rest, next, factor, nextFactor] = [next, rest - quotient * next, nextFactor, factor - quotient * nextFactor];
    }
    return this.reduce(factor);
  }

  power(value: bigint, exponent: number): bigint {
    return this.reduce((exponent < 0 ? this.invert(value) : value) ** BigInt(Math.abs(exponent)));
  }

  /** Values for an axis's shift that bear no relation to any scheme. */
  nodes(axis: number, count: number): bigint[] {
    return range(count).map((index) => this.reduce(BigInt([7, 11, 13][axis]) ** 89n + BigInt(index)));
  }

  /** The coefficients, from the lowest, of the polynomial with these values at `nodes`, by Newton's differences. */
  interpolate(nodes: readonly bigint[], values: readonly bigint[]): bigint[] {
    const differences = [...values];
    for (let order = 1; order < nodes.length; order++) {
      const factor = this.invert(BigInt(order));
      for (let index = nodes.length - 1; index >= order; index--)
        differences[index] = this.reduce((differences[index] - differences[index - 1]) * factor);
    }
    return differences.reduceRight<bigint[]>(
      (higher, difference, index) =>
        [difference, ...higher].map((value, power) => this.reduce(value - nodes[index] * (higher[power] ?? 0n))),
      [],
    );
  }
}

/** The scheme with its denominators cleared, which multiplies E by `scale`. */
interface WholeScheme {
  readonly velocities: Scheme['velocities'];
  readonly observed: readonly bigint[];
  readonly collision: readonly (readonly bigint[])[];
  readonly scale: bigint;
}

function clearDenominators({ velocities, moments, collision }: Scheme): WholeScheme {
  const multiple = (values: Row): bigint => leastMultiple(values.map(({ d }) => d));
  const times = (factor: bigint, values: Row): bigint[] => values.map(({ s, n, d }) => s * n * (factor / d));
  const scale = multiple(collision.flat());
  const observed = times(multiple(moments[0]), moments[0]);
  return { velocities, observed, scale, collision: collision.map((row) => times(scale, row)) };
}

/** The shortest recurrence that the observed moment obeys at one point, by lag (Eq. 56). */
function recurrenceAt(scheme: WholeScheme, field: Residues, point: readonly bigint[]): bigint[] {
  const { velocities, collision } = scheme;
  const size = velocities.length;
  const shifts = velocities.map((c) => c.reduce((all, power, axis) => all * field.power(point[axis], power), 1n));
  const basis: { pivot: number; values: bigint[] }[] = [];
  for (let row = scheme.observed; ;) {
    // The entries after the row record which powers of E it is made of.
    let values = [
      ...row.map((value) => field.reduce(value)),
      ...range(size + 1).map((n) => BigInt(n === basis.length)),
    ];
    for (const { pivot, values: known } of basis) {
      const factor = values[pivot];
      values = values.map((value, index) => field.reduce(value - factor * known[index]));
    }
    const pivot = values.findIndex(Boolean);
    if (pivot >= size) return basis.map((_, lag) => field.reduce(-values[size + basis.length - 1 - lag]));
    const inverse = field.invert(values[pivot]);
    basis.push({ pivot, values: values.map((value) => field.reduce(value * inverse)) });
    const streamed = row.map((value, direction) => field.reduce(value * shifts[direction]));
    row = range(size).map((column) =>
      field.reduce(streamed.reduce((sum, value, direction) => sum + value * collision[direction][column], 0n)),
    );
  }
}

export function observabilityIndex(scheme: Scheme): number {
  const field = new Residues(primeBits[0]);
  const point = range(scheme.dimensions).map((axis) => field.nodes(axis, 1)[0]);
  return recurrenceAt(clearDenominators(scheme), field, point).length;
}

/**
 * The scheme of Ψₒ (Eq. 57), interpolated axis by axis. Ψₒ divides a monic polynomial with whole coefficients, so its
 * own are whole, and its roots bound them: a prime above twice that bound gives them exactly.
 */
export function reducedScheme(scheme: Scheme, index: number): Recurrence {
  const whole = clearDenominators(scheme);
  const bound = whole.collision.flat().reduce((sum, value) => sum + (value < 0n ? -value : value), 1n);
  const bits = primeBits.find((each) => each > 2 + index * bound.toString(2).length);
  if (!bits) throw new RangeError('The scheme has numbers too long for its reduced form. Give them fewer digits.');
  const field = new Residues(bits);
  const reach = scheme.reach(index);

  type Monomial = { lag: number; shift: number[]; value: bigint };
  const expand = (point: readonly bigint[]): Monomial[] => {
    if (point.length === scheme.dimensions)
      return recurrenceAt(whole, field, point).map((value, lag) => ({ lag, shift: [], value }));
    const [least, greatest] = reach[point.length];
    const nodes = field.nodes(point.length, greatest - least + 1);
    const samples = nodes.map((node) => expand([...point, node]));
    return samples[0].flatMap(({ lag, shift }, slot) => {
      const values = nodes.map((node, each) => field.reduce(samples[each][slot].value * field.power(node, -least)));
      return field.interpolate(nodes, values).map((value, power) => ({ lag, shift: [least + power, ...shift], value }));
    });
  };
  const monomials = expand([]).filter(({ value }) => value);
  return range(index).map((lag) =>
    Laurent.of(
      monomials
        .filter((monomial) => monomial.lag === lag)
        .map(({ shift, value }) => ({
          shift,
          weight: new Fraction(field.lift(value), whole.scale ** BigInt(lag + 1)),
        })),
    ),
  );
}
