import type { Expression, Scalar, Vector } from './expression.js';
import { add, multiply, subtract } from './operators.js';
import { range, sum } from './vector.js';

export interface Direction {
  /** The lattice velocity. */
  readonly c: readonly number[];
  /** Its quadrature weight. */
  readonly w: number;
  readonly index: number;
  readonly opposite: number;
}

/**
 * Values over a velocity set, by pair of opposite directions. From `split`, `even` is fᵢ + f₋ᵢ and `odd` is fᵢ − f₋ᵢ.
 * Working on pairs halves the arithmetic of a collision.
 */
export interface Paired {
  readonly even: Vector;
  readonly odd: Vector;
}

/** Direction 0 is at rest; each odd direction is followed by its opposite. */
export class VelocitySet {
  readonly directions: readonly Direction[];
  /** The first direction of each moving pair. */
  readonly pairs: readonly Direction[];

  /** `weights[n]` belongs to the velocities with n non-zero components; a zero leaves them out. */
  constructor(
    readonly name: string,
    readonly dimensions: number,
    weights: readonly number[],
  ) {
    const order = (c: number[]): number => c.filter(Boolean).length;
    const pattern = (c: number[]): number => c.reduce((bits, value, axis) => bits + (value ? 2 ** axis : 0), 0);
    const leading = range(3 ** dimensions)
      .map((code) => range(dimensions).map((axis) => [0, 1, -1][Math.floor(code / 3 ** axis) % 3]))
      .filter((c) => c.find(Boolean) === 1 && weights[order(c)])
      .sort((a, b) => order(a) - order(b) || pattern(a) - pattern(b));
    const velocities = [range(dimensions).fill(0), ...leading.flatMap((c) => [c, c.map((value) => 0 - value)])];
    this.directions = velocities.map((c, index) => ({
      c,
      w: weights[order(c)],
      index,
      opposite: index && (index % 2 ? index + 1 : index - 1),
    }));
    this.pairs = this.directions.filter(({ index }) => index % 2);
  }

  get size(): number {
    return this.directions.length;
  }

  map<Result>(transform: (direction: Direction) => Result): Result[] {
    return this.directions.map((direction) => transform(direction));
  }

  /** Sums a term over the pairs, mirror images first, so that a mirrored flow rounds alike. */
  sumPairs(term: (direction: Direction, pair: number) => Scalar): Expression {
    const groups = new Map<string, Scalar[]>();
    this.pairs.forEach((direction, pair) => {
      const key = direction.c.map(Math.abs).join();
      groups.set(key, [...(groups.get(key) ?? []), term(direction, pair)]);
    });
    return sum([...groups.values()].map(sum));
  }

  /** Sums `factor` × w × a term over the pairs, with one product for each weight. */
  weighPairs(factor: Scalar, term: (direction: Direction, pair: number) => Scalar): Expression {
    const weights = [...new Set(this.pairs.map(({ w }) => w))];
    return sum(
      weights.map((w) =>
        multiply(
          multiply(factor, w),
          this.sumPairs((direction, pair) => (direction.w === w ? term(direction, pair) : 0)),
        ),
      ),
    );
  }

  /** Sums a term over every direction, in the order of `sumPairs`. */
  sum(term: (direction: Direction) => Scalar): Expression {
    const moving = this.sumPairs((direction) => add(term(direction), term(this.directions[direction.opposite])));
    return add(term(this.directions[0]), moving);
  }

  split(values: Vector): Paired {
    return {
      even: this.pairs.map(({ index, opposite }) => add(values[index], values[opposite])),
      odd: this.pairs.map(({ index, opposite }) => subtract(values[index], values[opposite])),
    };
  }

  /**
   * The values `even + odd` and `even − odd` of each pair, so it takes half of what `split` gives.
   * The rest direction gets what is missing from `total`, which conserves it.
   */
  join({ even, odd }: Paired, total: Scalar): Expression[] {
    const moving = even.flatMap((value, pair) => [add(value, odd[pair]), subtract(value, odd[pair])]);
    return [
      subtract(
        total,
        multiply(
          2,
          this.sumPairs((_, pair) => even[pair]),
        ),
      ),
      ...moving,
    ];
  }

  /** Σ fᵢ */
  zerothMoment(values: Vector): Expression {
    return this.sum(({ index }) => values[index]);
  }

  /** Σ cᵢ fᵢ */
  firstMoment(values: Vector): Expression[] {
    const { odd } = this.split(values);
    return range(this.dimensions).map((axis) => this.sumPairs(({ c }, pair) => multiply(c[axis], odd[pair])));
  }

  /** Σ cᵢ cᵢ fᵢ, which needs only the even parts. */
  secondMoment(even: Vector): Expression[][] {
    const axes = range(this.dimensions);
    return axes.map((a) => axes.map((b) => this.sumPairs(({ c }, pair) => multiply(c[a] * c[b], even[pair]))));
  }
}

/** All have a squared sound speed of 1/3. */
export const velocitySets = {
  D2Q9: new VelocitySet('D2Q9', 2, [4 / 9, 1 / 9, 1 / 36]),
  D3Q15: new VelocitySet('D3Q15', 3, [2 / 9, 1 / 9, 0, 1 / 72]),
  D3Q19: new VelocitySet('D3Q19', 3, [1 / 3, 1 / 18, 1 / 36]),
  D3Q27: new VelocitySet('D3Q27', 3, [8 / 27, 2 / 27, 1 / 54, 1 / 216]),
} as const;
