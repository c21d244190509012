import { neutralValues } from '../backends/cpu/table.js';
import type { ReductionKind } from '../kernel/expression.js';
import { add, floor, multiply, subtract } from '../kernel/index.js';
import type { Expression, Precision, Reduction } from '../kernel/index.js';
import { lower } from '../kernel/lower.js';
import type { Lowered } from '../kernel/lower.js';
import type { Sweep } from './fusion.js';
import { combine } from './ranks.js';
import type { Ranks } from './ranks.js';

/**
 * Terms are cut at these binary places. Sums of the pieces are exact in f64, so their order does not matter. In f32 the
 * rest is short enough to be one more piece; in f64 what lies below 10⁻³⁵ is dropped.
 */
const places: Record<Precision, readonly number[]> = { f32: [24], f64: [20, 44, 68, 92, 116] };

function piecesOf(term: Expression, precision: Precision): Expression[] {
  let rest = term;
  const pieces = places[precision].map((place) => {
    const piece = multiply(floor(add(multiply(rest, 2 ** place), 0.5)), 2 ** -place);
    rest = subtract(rest, piece);
    return piece;
  });
  return precision === 'f32' ? [...pieces, rest] : pieces;
}

/** The sweep's program with these sums in pieces, and for each of its results, the reduction that it is part of. */
export function withExactSums(
  { trace, lowered }: Sweep,
  sums: readonly Reduction[],
): { lowered: Lowered; targets: Reduction[] } {
  const { precision } = lowered.program;
  const reductions = trace.reductions.flatMap(({ target, value }) =>
    (sums.includes(target) ? piecesOf(value, precision) : [value]).map((piece) => ({ target, value: piece })),
  );
  return {
    lowered: sums.length ? lower({ ...trace, reductions }, precision) : lowered,
    targets: reductions.map(({ target }) => target),
  };
}

/** Gathers a sweep's results from its launches, and from the ranks that share it. */
export class Tally {
  private readonly kinds: readonly ReductionKind[];
  private readonly neutral: Float64Array;
  private readonly values: Float64Array;

  /** The pieces of one sum follow one another, largest first. */
  constructor(private readonly targets: readonly Reduction[]) {
    this.kinds = targets.map(({ kind }) => kind);
    this.neutral = Float64Array.from(this.kinds, (kind) => neutralValues[kind]);
    this.values = this.neutral.slice();
  }

  add(results: Float64Array): void {
    const { kinds, values } = this;
    for (let slot = 0; slot < kinds.length; slot++) values[slot] = combine(kinds[slot], values[slot], results[slot]);
  }

  /** Sets the reductions' values, and starts again. */
  publish(ranks: Ranks): void {
    const { targets, values } = this;
    ranks.reduce(values, this.kinds);
    for (let slot = 0; slot < targets.length; slot++) {
      const target = targets[slot];
      target.value = slot && target === targets[slot - 1] ? target.value + values[slot] : values[slot];
    }
    values.set(this.neutral);
  }
}
