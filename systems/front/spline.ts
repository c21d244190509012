import type { Space } from './space.js';

/** The cubic B-splines of the cells round one point (Shin and Juric 2009, Eqs. 14 and 15). */
export class Spline {
  /** Four for each axis. */
  private readonly offsets = new Int32Array(12);
  private readonly weights = new Float64Array(12);
  private readonly fractions = new Float64Array(3);
  private readonly slopes = new Float64Array(12);
  private readonly end: number;

  constructor(private readonly space: Space) {
    this.end = space.dimensions === 2 ? 9 : 12;
    this.weights[8] = 1;
  }

  /** Moves to the point whose three coordinates begin at `at`. */
  place(coordinates: Float64Array, at = 0): this {
    const { space, offsets, weights } = this;
    for (let axis = 0; axis < space.dimensions; axis++) {
      const cell = Math.floor(coordinates[at + axis] - 0.5);
      const t = (this.fractions[axis] = coordinates[at + axis] - 0.5 - cell);
      const s = 1 - t;
      const first = 4 * axis;
      weights[first] = (s * s * s) / 6;
      weights[first + 1] = 2 / 3 - t * t * (1 - t / 2);
      weights[first + 2] = 2 / 3 - s * s * (1 - s / 2);
      weights[first + 3] = (t * t * t) / 6;
      for (let step = 0; step < 4; step++) offsets[first + step] = space.offset(axis, cell - 1 + step);
    }
    return this;
  }

  value(field: Float64Array): number {
    const { offsets, weights, end } = this;
    let total = 0;
    for (let z = 8; z < end; z++) {
      for (let y = 4; y < 8; y++) {
        const row = this.space.origin + offsets[z] + offsets[y];
        total +=
          weights[z] *
          weights[y] *
          (weights[0] * field[row + offsets[0]] +
            weights[1] * field[row + offsets[1]] +
            weights[2] * field[row + offsets[2]] +
            weights[3] * field[row + offsets[3]]);
      }
    }
    return total;
  }

  /** Returns the value too. */
  gradient(field: Float64Array, gradient: Float64Array): number {
    const { offsets, weights, slopes, end } = this;
    for (let axis = 0; axis < this.space.dimensions; axis++) {
      const t = this.fractions[axis];
      const s = 1 - t;
      slopes[4 * axis] = (-s * s) / 2;
      slopes[4 * axis + 1] = t * (1.5 * t - 2);
      slopes[4 * axis + 2] = s * (2 - 1.5 * s);
      slopes[4 * axis + 3] = (t * t) / 2;
    }
    let total = 0;
    gradient[0] = gradient[1] = gradient[2] = 0;
    for (let z = 8; z < end; z++) {
      for (let y = 4; y < 8; y++) {
        const row = this.space.origin + offsets[z] + offsets[y];
        let level = 0;
        let slope = 0;
        for (let x = 0; x < 4; x++) {
          level += weights[x] * field[row + offsets[x]];
          slope += slopes[x] * field[row + offsets[x]];
        }
        total += weights[z] * weights[y] * level;
        gradient[0] += weights[z] * weights[y] * slope;
        gradient[1] += weights[z] * slopes[y] * level;
        gradient[2] += slopes[z] * weights[y] * level;
      }
    }
    return total;
  }

  spread(field: Float64Array, amount: number): void {
    const { offsets, weights, end } = this;
    for (let z = 8; z < end; z++) {
      for (let y = 4; y < 8; y++) {
        const row = this.space.origin + offsets[z] + offsets[y];
        const share = amount * weights[z] * weights[y];
        field[row + offsets[0]] += share * weights[0];
        field[row + offsets[1]] += share * weights[1];
        field[row + offsets[2]] += share * weights[2];
        field[row + offsets[3]] += share * weights[3];
      }
    }
  }
}
