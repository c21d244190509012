import { Fluid } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';

export function densityRatio({ world }: Context): number {
  const densities = world.all(Fluid).map(({ density }) => density.value);
  return Math.max(...densities) / Math.min(...densities);
}

export const declineUnlessTwo = ({ world }: Context): string | undefined =>
  world.query(Fluid).length === 2 ? undefined : 'takes exactly two fluids';

/** For a model of two fluids that bears this ratio of densities. */
export const declineBeyond = (context: Context, ratio: number): string | undefined =>
  declineUnlessTwo(context) ??
  (densityRatio(context) > ratio ? `takes densities that differ by a factor of ${ratio} at most` : undefined);
