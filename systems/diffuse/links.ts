import { cross, divide, dot, math, plus, range, scale } from '../../src/plugin/index.js';
import type { Offset, Paired, Scalar, Vector, VelocitySet } from '../../src/plugin/index.js';

// Lee and Fischer's mixed differences (Eq. 2.19) make what leaves a cell equal what the next one expects, for any
// profile. Giving each population the mean density of its link does the same, from the nearest neighbours alone. It
// also conserves momentum, which their stencil does not.

/** A quantity round a cell. From one cell to another it changes by `contrast` times the change in `at`. */
export interface Varying {
  readonly contrast: number;
  readonly at: (offset: Offset) => Scalar;
}

export interface Density extends Varying {
  readonly center: Scalar;
}

export const centerOf = (set: VelocitySet): Offset => set.directions[0].c;
export const reversed = (c: Offset): Offset => c.map((part) => 0 - part);

export const scaled = (factor: Scalar, { even, odd }: Paired): Paired => ({
  even: scale(factor, even),
  odd: scale(factor, odd),
});

export const joined = (a: Paired, b: Paired): Paired => ({ even: plus(a.even, b.even), odd: plus(a.odd, b.odd) });

const bend = (set: VelocitySet, { at }: Varying, c: Offset): Scalar =>
  math`${at(c)} + ${at(reversed(c))} - 2 * ${at(centerOf(set))}`;

/** In the form that `set.join` takes. Each has the sum `total`. */
export interface Source {
  readonly arriving: Paired;
  readonly leaving: Paired;
  readonly total: Scalar;
}

/**
 * (c − u) · ∇ρ (Γ − w) to first order in u, as the halves to add before and after a collision. It turns the stress of
 * ∇(ρu), which the lattice would give, into that of ρ ∇u.
 */
export function densitySource(set: VelocitySet, density: Varying, u: Vector): Source {
  const speeds = set.pairs.map(({ c, w }) => dot(c, scale(0.75 * w * density.contrast, u)));
  const even = set.pairs.map(({ c }, pair) => math`${speeds[pair]} * (${density.at(c)} - ${density.at(reversed(c))})`);
  const odd = set.pairs.map(({ c }, pair) => math`${speeds[pair]} * ${bend(set, density, c)}`);
  return {
    arriving: { even, odd: scale(-1, odd) },
    leaving: { even, odd },
    total: math`2 * ${set.sumPairs((_, pair) => even[pair])}`,
  };
}

/** The links' densities differ, so the momentum is a tensor times the velocity. */
export function velocityOf(set: VelocitySet, density: Density, momentum: Vector): Vector {
  const axes = range(set.dimensions);
  const rows = axes.map((a) =>
    axes.map((b) => {
      const added = set.weighPairs(1.5 * density.contrast, ({ c }) => math`${c[a] * c[b]} * ${bend(set, density, c)}`);
      return math`${added} + ${a === b ? density.center : 0}`;
    }),
  );
  const [x, y] = rows;
  const cofactors =
    set.dimensions === 2
      ? [
          [y[1], math`-${x[1]}`],
          [math`-${x[1]}`, x[0]],
        ]
      : range(3).map((axis) => cross(rows[(axis + 1) % 3], rows[(axis + 2) % 3]));
  const inverse = divide(1, dot(x, cofactors[0]));
  return cofactors.map((row) => math`${inverse} * ${dot(row, momentum)}`);
}
