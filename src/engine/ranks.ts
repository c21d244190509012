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

/** Numbers, or a function that passes each of them to `add` whenever it is called. */
export type Terms = ArrayLike<number> | ((add: (term: number) => void) => void);

export const combine = (kind: ReductionKind, a: number, b: number): number =>
  kind === 'sum' ? a + b : kind === 'minimum' ? Math.min(a, b) : Math.max(a, b);

/** Adding this and taking it away again rounds a number so that sums of up to `bound` in all are exact. */
const rounderFor = (bound: number): number => 1.5 * 2 ** (Math.ceil(Math.log2(bound)) + 1);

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

  /** The sum of all ranks' terms, with the same bits however they are ordered and shared out (Demmel and Nguyen 2013). */
  sum(terms: Terms): number {
    const forEach =
      typeof terms === 'function'
        ? terms
        : (add: (term: number) => void): void => Array.prototype.forEach.call(terms, add);
    const [survey, parts] = [new Float64Array(2), new Float64Array(2)];
    forEach((term) => {
      if (!(Math.abs(term) <= survey[0])) survey[0] = Math.max(survey[0], Math.abs(term));
      survey[1]++;
    });
    this.reduce(survey, ['maximum', 'sum']);
    const [peak, count] = survey;
    if (!peak) return peak;
    const coarse = rounderFor(peak * count);
    const fine = rounderFor(coarse * Number.EPSILON * count);
    forEach((term) => {
      const high = term + coarse - coarse;
      parts[0] += high;
      parts[1] += term - high + fine - fine;
    });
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
