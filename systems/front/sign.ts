import { rootOf } from '../host/union-find.js';
import { ghostLayers } from './space.js';
import type { Space } from './space.js';

/** No front can pass between two neighbouring cells that are both further from it than this. */
const clearance = 0.501;

/** Stretches of cells along x that are clear of the front, joined into regions where they touch. */
class Regions {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  private readonly parents: number[] = [];

  add(start: number, end: number): void {
    this.parents.push(this.starts.length);
    this.starts.push(start);
    this.ends.push(end);
  }

  regionOf(stretch: number): number {
    return rootOf(this.parents, stretch);
  }

  /** Joins the stretches `a` to `lastA` of one row with those that they touch in a row `shift` indices before it. */
  join(a: number, lastA: number, b: number, lastB: number, shift: number): void {
    const { starts, ends } = this;
    while (a < lastA && b < lastB) {
      if (starts[a] < ends[b] + shift && starts[b] + shift < ends[a]) this.parents[this.regionOf(a)] = this.regionOf(b);
      if (ends[a] < ends[b] + shift) a++;
      else b++;
    }
  }
}

/**
 * Carries the sign from the band to the whole grid, in place of the iteration of Shin and Juric's (2009) Eq. 11.
 * Each region takes the sign that most of its measured cells have, so a folded element cannot plant a drop.
 * Cells that were not measured hold ±`far`.
 */
export function settleSigns(space: Space, values: Float64Array, far: number): void {
  const { layout: grid, strides } = space;
  const { size } = grid;
  const regions = new Regions();
  const firsts = [0];
  const votes: number[] = [];
  grid.forEachRow((row, [, y, z = 0]) => {
    for (let cell = row; cell < row + size[0]; cell++) {
      const start = cell;
      let vote = 0;
      for (; cell < row + size[0] && Math.abs(values[cell]) > clearance; cell++)
        if (Math.abs(values[cell]) < far) vote += Math.sign(values[cell]);
      if (cell === start) continue;
      regions.add(start, cell);
      votes.push(vote);
    }
    const line = firsts.push(votes.length) - 2;
    const joinWith = (other: number, shift: number): void =>
      regions.join(firsts[line], firsts[line + 1], firsts[other], firsts[other + 1], shift);
    if (y) joinWith(line - 1, strides[1]);
    if (z) joinWith(line - size[1], strides[2]);
  });
  const totals = new Int32Array(votes.length);
  votes.forEach((vote, stretch) => (totals[regions.regionOf(stretch)] += vote));
  regions.starts.forEach((start, stretch) => {
    const sign = Math.sign(totals[regions.regionOf(stretch)]);
    if (sign) for (let cell = start; cell < regions.ends[stretch]; cell++) values[cell] = sign * Math.abs(values[cell]);
  });
  grid.forEachGhost((ghost, coordinates) => {
    if (Math.abs(values[ghost]) < far) return;
    let inner = space.origin;
    for (let axis = 0; axis < coordinates.length; axis++)
      inner += Math.max(0, Math.min(size[axis] - 1, coordinates[axis])) * strides[axis];
    values[ghost] = values[inner] < 0 ? -far : far;
  }, ghostLayers);
}
