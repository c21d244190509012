import { clamp } from '../../src/plugin/index.js';
import type { Offset, Reader, Scalar } from '../../src/plugin/index.js';
import type { Mixture } from '../flow/mixture.js';
import { neighborOf } from '../projection/surroundings.js';

export function densityRange({ fluids }: Mixture): [number, number] {
  const densities = fluids.map(({ density }) => density.number);
  return [Math.min(...densities), Math.max(...densities)];
}

/** In a cell or its neighbour. Round-off in a heavy fluid's fraction must not take it below the lightest's. */
export function densityAt(mixture: Mixture, cell: Reader, offset?: Offset): Scalar {
  const there: Reader = offset ? neighborOf(cell, offset) : cell;
  return clamp(mixture.density(there), ...densityRange(mixture));
}
