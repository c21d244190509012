import type { LatticeFlowData, Share } from '../../components/index.js';
import { add, dot, math, select, subtract } from '../../src/plugin/index.js';
import type { Context, Field, Scalar, System, Vector, VelocitySet } from '../../src/plugin/index.js';
import { holdsSecondFluid } from '../surface-force/index.js';

/**
 * Rounds to a multiple of the last digit of 1.5. Sums of such numbers are exact, so the fluid's mass is too,
 * and the tails of an interface end at zero instead of in denormal numbers, which are slow.
 */
export const onGrain = (value: Scalar): Scalar => subtract(add(value, 1.5), 1.5);

/** The greatest β, to two digits, that leaves no population negative. */
export const greatestSharpness = (set: VelocitySet): number =>
  Math.floor(100 / Math.hypot(...set.pairs.at(-1)!.c)) / 100;

/**
 * Latva-Kokko and Rothman (2005): each fluid takes its share of the populations, tilted towards its own side.
 * The tilt goes with c · n (Halliday, Hollis and Care 2007), not with the cosine. It then balances diffusion on every
 * link, at a slope of 2β φ(1 − φ), so a wall that cuts some links does not bend the interface.
 */
export function recolor(
  context: Context,
  { set, populations }: LatticeFlowData,
  share: Share,
  normal: Field<Vector>,
  sharpness: number,
): System {
  return {
    name: 'recolor',
    kind: 'cell',
    phase: 'collide',
    after: ['collision'],
    reads: [populations, share.populations, share.fraction, normal],
    writes: [share.populations],
    kernel(cell) {
      const [f, fraction, n] = [cell.read(populations), cell.read(share.fraction), cell.read(normal)];
      const mass = set.zerothMoment(cell.read(share.populations));
      const segregation = math`${sharpness} * ${mass} * (1 - ${fraction})`;
      const present = holdsSecondFluid(context, fraction);
      const moving = set.map(({ c, w, index }) =>
        index
          ? select(present, onGrain(math`${fraction} * (${w} + ${f[index]}) + ${w} * ${segregation} * ${dot(c, n)}`), 0)
          : 0,
      );
      cell.write(share.populations, moving.with(0, subtract(mass, set.zerothMoment(moving))));
    },
  };
}

/** Between the populations of a share and its volume fraction: one way at the start, the other after each step. */
export function colorField({ set, populations }: LatticeFlowData, share: Share): System[] {
  return [
    {
      name: 'color-populations',
      kind: 'cell',
      phase: 'initialize',
      reads: [populations, share.fraction],
      writes: [share.populations],
      kernel(cell) {
        const f = cell.read(populations);
        const moving = set.map(({ w, index }) =>
          index ? onGrain(math`${cell.read(share.fraction)} * (${w} + ${f[index]})`) : 0,
        );
        const mass = onGrain(math`${cell.read(share.fraction)} * (1 + ${set.zerothMoment(f)})`);
        cell.write(share.populations, moving.with(0, subtract(mass, set.zerothMoment(moving))));
      },
    },
    {
      name: 'color-field',
      kind: 'cell',
      phase: 'refresh',
      reads: [populations, share.populations],
      writes: [share.fraction],
      kernel: (cell) =>
        cell.write(
          share.fraction,
          math`${set.zerothMoment(cell.read(share.populations))} / (1 + ${set.zerothMoment(cell.read(populations))})`,
        ),
    },
  ];
}
