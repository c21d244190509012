import { cross, divide, dot, gradient, math, plus, range, scale } from '../../src/plugin/index.js';
import type { Offset, Paired, Scalar, Vector, VelocitySet } from '../../src/plugin/index.js';

// Lee and Fischer's mixed differences (Eq. 2.19) make what leaves a cell equal what the next one expects, for any
// profile. Giving each population the mean density of its link does the same, from the nearest neighbours alone. It
// also conserves momentum, which their stencil does not.

export type Sampled = (offset: Offset) => Scalar;

export const centerOf = (set: VelocitySet): Offset => set.directions[0].c;
export const reversed = (c: Offset): Offset => c.map((part) => 0 - part);

export const scaled = (factor: Scalar, { even, odd }: Paired): Paired => ({
  even: scale(factor, even),
  odd: scale(factor, odd),
});

export const joined = (a: Paired, b: Paired): Paired => ({ even: plus(a.even, b.even), odd: plus(a.odd, b.odd) });

export const central = (at: Sampled, c: Offset): Scalar => math`0.5 * (${at(c)} - ${at(reversed(c))})`;

const bend = (set: VelocitySet, at: Sampled, c: Offset): Scalar =>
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
export function densitySource(set: VelocitySet, density: Sampled, u: Vector): Source {
  const even = set.pairs.map(({ c, w }) => math`${1.5 * w} * ${dot(c, u)} * ${central(density, c)}`);
  const odd = set.pairs.map(({ c, w }) => math`${0.75 * w} * ${dot(c, u)} * ${bend(set, density, c)}`);
  return {
    arriving: { even, odd: scale(-1, odd) },
    leaving: { even, odd },
    total: math`0.5 * ${dot(u, gradient(set, density))}`,
  };
}

/** The links' densities differ, so the momentum is a tensor times the velocity. */
export function velocityOf(set: VelocitySet, density: Sampled, momentum: Vector): Vector {
  const added = set.secondMoment(set.pairs.map(({ c, w }) => math`${1.5 * w} * ${bend(set, density, c)}`));
  const rows = added.map((row, axis) => row.with(axis, math`${row[axis]} + ${density(centerOf(set))}`));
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
