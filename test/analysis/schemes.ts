import fc from 'fast-check';
import Fraction from 'fraction.js';

export const seeded = (numRuns) => ({ seed: 22, numRuns });

/** A fraction with the denominator 20, between these bounds. */
export const between = (least, most) =>
  fc.integer({ min: Math.ceil(20 * least), max: Math.floor(20 * most) }).map((count) => new Fraction(count, 20));

export const text = (values) => values.map((value) => new Fraction(value).toFraction());

/** The D1Q3 scheme of §5.2 of Bellotti (2024). */
export const threeVelocities = (relaxation, equilibrium, start?) => ({
  velocities: [[0], [1], [-1]],
  moments: [
    [1, 1, 1],
    [0, 1, -1],
    [-2, 1, 1],
  ],
  relaxation: text([0, ...relaxation]),
  equilibrium: text([1, ...equilibrium]),
  start: start && text(start),
});

/**
 * Any velocities within two cells, moments whose matrix is a product of two triangular ones, and rates of which some
 * are 1. The first moment is the sum of the populations only now and then.
 */
export const anyScheme = (dimensions, mostVelocities = 5) =>
  fc
    .uniqueArray(fc.array(fc.integer({ min: -2, max: 2 }), { minLength: dimensions, maxLength: dimensions }), {
      minLength: 2,
      maxLength: mostVelocities,
      selector: String,
    })
    .chain((velocities) => {
      const list = (entry) => fc.array(entry, { minLength: velocities.length, maxLength: velocities.length });
      const entries = list(list(fc.integer({ min: -1, max: 1 })));
      const rate = fc.oneof({ arbitrary: between(0.3, 1.7), weight: 4 }, fc.constant(new Fraction(1)));
      return fc.tuple(entries, list(rate), list(between(-0.5, 0.5))).map(([free, relaxation, equilibrium]) => {
        const lower = (row, column) => (row === column ? 1 : row > column ? free[row][column] : 0);
        const upper = (row, column) => (row === column ? 1 : row < column ? free[row][column] : 0);
        const moments = free.map((_, row) =>
          free.map((__, column) => free.reduce((sum, ___, k) => sum + lower(row, k) * upper(k, column), 0)),
        );
        return { velocities, moments, relaxation: text(relaxation), equilibrium: text(equilibrium.with(0, 1)) };
      });
    });

/** Link schemes with rates s and 2 − s (Eqs. 64 to 66), on a set of this many velocities. */
export const magic = (velocities, size, rate, odd, even) => ({
  velocities,
  relaxation: text(Array.from({ length: size }, (_, index) => (index % 2 ? rate : new Fraction(2).sub(rate)))),
  equilibrium: text(Array.from({ length: size }, (_, index) => (index ? (index % 2 ? odd : even)(index) : 1))),
});
