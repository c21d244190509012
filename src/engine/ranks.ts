import type { ReductionKind } from '../kernel/expression.js';

/** Bytes that go to another rank, or come from it. */
export interface Message {
  readonly peer: number;
  readonly bytes: Uint8Array;
}

/** The same messages, as often as needed. Their bytes must be left alone from `start` to `finish`. */
export interface Channel {
  start(): void;
  finish(): void;
}

/** Stretches of an array, all of one length. */
export interface Runs {
  readonly starts: ArrayLike<number>;
  readonly width: number;
}

export const combine = (kind: ReductionKind, a: number, b: number): number =>
  kind === 'sum' ? a + b : kind === 'minimum' ? Math.min(a, b) : Math.max(a, b);

/** Adding this and taking it away again rounds a number so that sums of up to `bound` in all are exact. */
const rounderFor = (bound: number): number => 1.5 * 2 ** (Math.ceil(Math.log2(bound)) + 1);

type Terms = ArrayLike<number>;

function peakOf(terms: Terms, factors: Terms | undefined, first: number, end: number): number {
  let peak = 0;
  for (let at = first; at < end; at++) {
    const size = Math.abs(factors ? terms[at] * factors[at] : terms[at]);
    if (size > peak) peak = size;
  }
  return peak;
}

function addRounded(
  terms: Terms,
  factors: Terms | undefined,
  first: number,
  end: number,
  rounders: Float64Array,
  parts: Float64Array,
): void {
  const coarse = rounders[0];
  const fine = rounders[1];
  let high = 0;
  let low = 0;
  for (let at = first; at < end; at++) {
    const term = factors ? terms[at] * factors[at] : terms[at];
    const rounded = term + coarse - coarse;
    high += rounded;
    low += term - rounded + fine - fine;
  }
  parts[0] += high;
  parts[1] += low;
}

/** The processes that share a simulation. Every rank must call the same methods, in the same order. */
export abstract class Ranks {
  abstract readonly rank: number;
  abstract readonly count: number;

  /** Every rank's value, by rank. Values are plain data, typed arrays included. */
  abstract gather<Value>(value: Value): Value[];
  /** Gives each rank the parcel at its place, and returns those that came, by sender. */
  abstract deliver<Value>(parcels: readonly (Value | undefined)[]): (Value | undefined)[];
  /** Replaces each value with its sum or extremum over the ranks. Without `kinds`, all are sums. */
  abstract reduce(values: Float64Array, kinds?: readonly ReductionKind[]): void;
  /** Sets each bit that is set on any rank. */
  abstract merge(bytes: Uint8Array): void;
  /** Making one involves no other rank. */
  abstract channel(sends: readonly Message[], receives: readonly Message[]): Channel;

  /** Whether this is the rank that writes files and messages. */
  get leads(): boolean {
    return this.rank === 0;
  }

  any(flag: boolean): boolean {
    return this.total([Number(flag)])[0] > 0;
  }

  /** Each value, summed over the ranks. */
  total(values: ArrayLike<number>): Float64Array {
    const totals = Float64Array.from(values);
    this.reduce(totals);
    return totals;
  }

  /** Does the work on the leading rank alone, and gives all its result. */
  async byLeader<Value>(work: () => Value | Promise<Value>): Promise<Value> {
    return this.gather(this.leads ? await work() : undefined)[0]!;
  }

  /**
   * The sum of all ranks' terms, with the same bits however they are ordered and shared out (Demmel and Nguyen 2013).
   * `runs` chooses among the terms, and each is multiplied by its factor.
   */
  sum(
    terms: ArrayLike<number>,
    runs: Runs = { starts: [0], width: terms.length },
    factors?: ArrayLike<number>,
  ): number {
    const { starts, width } = runs;
    const survey = Float64Array.of(0, starts.length * width);
    for (let run = 0; run < starts.length; run++)
      survey[0] = Math.max(survey[0], peakOf(terms, factors, starts[run], starts[run] + width));
    this.reduce(survey, ['maximum', 'sum']);
    const [peak, count] = survey;
    const coarse = rounderFor(peak * count);
    const rounders = Float64Array.of(coarse, rounderFor(coarse * Number.EPSILON * count));
    const parts = new Float64Array(2);
    for (let run = 0; run < starts.length; run++)
      addRounded(terms, factors, starts[run], starts[run] + width, rounders, parts);
    this.reduce(parts);
    return parts[0] + parts[1];
  }
}

class Alone extends Ranks {
  readonly rank = 0;
  readonly count = 1;

  gather<Value>(value: Value): Value[] {
    return [value];
  }

  deliver<Value>(parcels: readonly Value[]): Value[] {
    return [parcels[0]];
  }

  reduce(): void {}

  merge(): void {}

  channel(): Channel {
    return { start: () => undefined, finish: () => undefined };
  }
}

export const alone: Ranks = new Alone();
