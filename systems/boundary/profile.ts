import type { Patch } from '../../components/index.js';
import { range, wholeBox } from '../../src/plugin/index.js';
import type { Context } from '../../src/plugin/index.js';
import { inner, totalOf } from '../host/vectors.js';
import { forEachCellOf } from './crossings.js';
import { patchesOf } from './patches.js';

/** Solves A u = 1 by conjugate gradients. */
function solve(size: number, apply: (values: Float64Array) => Float64Array): Float64Array {
  let [solution, residual] = [new Float64Array(size), new Float64Array(size).fill(1)];
  let [search, square] = [residual, size];
  for (let pass = 0; pass < size && square > 1e-20 * size; pass++) {
    const image = apply(search);
    const step = square / inner(search, image);
    solution = solution.map((value, index) => value + step * search[index]);
    residual = residual.map((value, index) => value - step * image[index]);
    const turn = inner(residual, residual) / square;
    search = residual.map((value, index) => value + turn * search[index]);
    square *= turn;
  }
  return solution;
}

/**
 * The speed across a patch on a face, by cell index, with a mean of 1. The parabolic one is developed duct flow,
 * −∇²u = constant, which rests at the patch's rim except where that is a wall that slips.
 * Every rank works out all of it.
 */
export function inletProfile(context: Context, patch: Patch): Map<number, number> {
  const { grid } = context;
  const cells: { index: number; coordinates: readonly number[] }[] = [];
  forEachCellOf(context, patch, (index, coordinates) => cells.push({ index, coordinates }), wholeBox(grid.size));
  const uniform = new Map(cells.map(({ index }) => [index, 1]));
  if (patch.inlet!.profile === 'uniform') return uniform;

  const numbers = new Map(cells.map(({ index }, number) => [index, number]));
  const steps = range(grid.dimensions).flatMap((axis) =>
    axis === patch.side!.axis
      ? []
      : [
          [axis, -1],
          [axis, 1],
        ],
  );
  const rim = -1;
  const neighbors = cells.map(({ coordinates }, number) =>
    steps.map(([axis, step]) => {
      const index = grid.index(grid.wrap(coordinates.with(axis, coordinates[axis] + step)));
      return numbers.get(index) ?? (patchesOf(context)[grid.labelOf(index) - 1]?.wall?.slip ? number : rim);
    }),
  );
  if (!neighbors.some((each) => each.includes(rim))) return uniform;
  const speeds = solve(cells.length, (values) =>
    values.map((value, number) =>
      neighbors[number].reduce((total, other) => total + value - (other === rim ? -value : values[other]), 0),
    ),
  );
  // With the rim halfway between cells, the discrete solution lies ⅛ above the parabola.
  const exact = speeds.map((speed) => Math.max(speed - 1 / 8, speed / 2));
  const mean = totalOf(exact) / cells.length;
  return new Map(cells.map(({ index }, number) => [index, exact[number] / mean]));
}
