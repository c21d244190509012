import { range } from '../../src/plugin/index.js';
import type { Grid } from '../../src/plugin/index.js';

/** An axis one cell long has no differences along it, even if it is periodic. */
export const linkedAxes = ({ dimensions, size }: Grid): number[] => range(dimensions).filter((axis) => size[axis] > 1);

/** The steps to all cells of a square or a cube round one, x fastest. */
export function offsetsWithin(reach: number, axes: number): number[][] {
  const side = 2 * reach + 1;
  return range(side ** axes).map((code) => range(axes).map((axis) => (Math.floor(code / side ** axis) % side) - reach));
}

/** Of an array without a halo, x fastest. */
export const stridesOf = (size: readonly number[]): number[] =>
  size.map((_, axis) => size.slice(0, axis).reduce((product, side) => product * side, 1));
