import { Fluid } from '../../components/index.js';
import type { Share } from '../../components/index.js';
import { gradient, minus, multiply, plus, range, scale, subtract, sum } from '../../src/plugin/index.js';
import type { Context, Field, Offset, Reader, Scalar, Vector, VelocitySet } from '../../src/plugin/index.js';
import { tensionBetween } from '../flow/entities.js';

/** The interface between two fluids, which are counted as the scene lists them. */
export interface Pair {
  readonly from: number;
  readonly to: number;
  readonly tension: Scalar;
  /** Of length 1, and pointing into `to`. */
  readonly normal: Field<Vector>;
}

/** The fields of a colour-gradient model. Each fluid but the first has a share of the populations. */
export class Colors {
  readonly shares: readonly Share[];
  readonly fractionFields: readonly Field<Scalar>[];
  readonly pairs: readonly Pair[];
  /** What the methods read. */
  readonly fields: readonly Field[];

  constructor(
    context: Context,
    readonly set: VelocitySet,
    readonly sharpness: number,
  ) {
    const { world } = context;
    const names = world.all(Fluid).map(({ name }) => name);
    const named = (base: string, ...fluids: number[]): string =>
      names.length === 2 ? base : `${base} ${fluids.map((fluid) => names[fluid]).join('/')}`;
    const derived = { lifetime: 'derived', outside: 'kept' } as const;
    const others = range(names.length).slice(1);
    this.fractionFields = others.map((fluid) =>
      world.field({ name: named('fraction', fluid), shape: 'scalar', ...derived }),
    );
    this.pairs = others.flatMap((to) =>
      range(to).map((from) => ({
        from,
        to,
        tension: tensionBetween(context, names[from], names[to])?.lattice ?? 0,
        normal: world.field({ name: named('normal', from, to), shape: 'vector', ...derived }),
      })),
    );
    this.shares = others.map((fluid) => ({
      fluid: names[fluid],
      fraction: this.fractionFields[fluid - 1],
      populations: world.field({ name: named('color populations', fluid), shape: set }),
    }));
    this.fields = [...this.fractionFields, ...this.pairs.map(({ normal }) => normal)];
  }

  /** Of every fluid, and not clamped. */
  fractions(cell: Reader, offset?: Offset): Scalar[] {
    const others = this.fractionFields.map((field) => cell.read(field, offset));
    return [subtract(1, sum(others)), ...others];
  }

  /** The gradient of every fluid's fraction. */
  slopes(cell: Reader): Vector[] {
    const others = this.fractionFields.map((field) => gradient(this.set, (offset) => cell.read(field, offset)));
    return [scale(-1, others.reduce(plus)), ...others];
  }

  /** G = φ_from ∇φ_to − φ_to ∇φ_from (Leclaire, Reggio and Trépanier 2013), which is ∇φ of two fluids. */
  gradient(cell: Reader, { from, to }: Pair): Vector {
    const [slopes, fractions] = [this.slopes(cell), this.fractions(cell)];
    if (this.pairs.length === 1) return slopes[to];
    return minus(scale(fractions[from], slopes[to]), scale(fractions[to], slopes[from]));
  }

  /** What each fluid gains when each pair hands an amount from `from` to `to`. */
  net(amounts: Vector): Scalar[] {
    return range(this.shares.length + 1).map((fluid) =>
      sum(
        this.pairs.map(({ from, to }, pair) => multiply(Number(to === fluid) - Number(from === fluid), amounts[pair])),
      ),
    );
  }
}
