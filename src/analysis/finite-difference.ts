import Fraction from 'fraction.js';
import { range } from '../kernel/index.js';
import { Laurent } from './laurent.js';
import { one } from './rational.js';
import type { Scheme } from './scheme.js';

/** u(n + 1) = Σ recurrence[lag] u(n − lag) */
export type Recurrence = readonly Laurent[];

/** How many monomials a coefficient of a recurrence of this many steps can have. */
export const stencilSize = (scheme: Scheme, steps: number): number =>
  scheme.reach(steps).reduce((count, [least, greatest]) => count * (greatest - least + 1), 1);

/**
 * By the Cayley–Hamilton theorem every moment obeys det(z − E) = 0, where E is one step (Bellotti 2024, Eq. 7). The
 * Faddeev–LeVerrier recursion gives its coefficients and divides by whole numbers only, so it stays in the ring.
 * It works on populations, where streaming is diagonal.
 */
export function finiteDifference({ size, steps, velocities, collision }: Scheme): Recurrence {
  const directions = range(size);
  const nothing = Laurent.of([]);
  let columns = directions.map((column) => directions.map((row) => (row === column ? Laurent.one : nothing)));
  return range(steps).map((lag) => {
    const stepped = columns.map((column) =>
      collision.map((weights, row) => Laurent.combine(weights, column).shifted(velocities[row])),
    );
    const diagonal = stepped.map((column, index) => column[index]);
    const coefficient = Laurent.combine(
      directions.map(() => new Fraction(1, lag + 1)),
      diagonal,
    );
    columns = stepped.map((column, index) =>
      column.with(index, Laurent.combine([one, one.neg()], [column[index], coefficient])),
    );
    return coefficient;
  });
}
