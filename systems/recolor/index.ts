import type { LatticeFlowData, Share } from '../../components/index.js';
import { add, dot, math, minus, select, subtract, sum } from '../../src/plugin/index.js';
import type { Cell, Context, Direction, Scalar, System, Vector, VelocitySet } from '../../src/plugin/index.js';
import { holdsFluid } from '../surface-force/index.js';
import type { Colors } from './colors.js';

/**
 * Rounds to a multiple of the last digit of 1.5. Sums of such numbers are exact, so the fluid's mass is too,
 * and the tails of an interface end at zero instead of in denormal numbers, which are slow.
 */
export const onGrain = (value: Scalar): Scalar => subtract(add(value, 1.5), 1.5);

/** The greatest β, to two digits, that leaves no population negative. */
export const greatestSharpness = (set: VelocitySet): number =>
  Math.floor(100 / Math.hypot(...set.pairs.at(-1)!.c)) / 100;

/** Gives a share these moving populations, and at rest what remains of its mass. */
export function writeShare(cell: Cell, set: VelocitySet, { populations }: Share, mass: Scalar, moving: Vector): void {
  const values = moving.with(0, 0);
  cell.write(populations, values.with(0, subtract(mass, set.zerothMoment(values))));
}

/** What all recolourings declare. */
export function recoloring(
  { populations, shares }: LatticeFlowData,
  colors: Colors,
): Omit<System & { kind: 'cell' }, 'kernel'> {
  const shared = shares.map((share) => share.populations);
  return {
    name: 'recolor',
    kind: 'cell',
    phase: 'collide',
    after: ['collision'],
    reads: [populations, ...shared, ...colors.fields],
    writes: shared,
  };
}

/**
 * Latva-Kokko and Rothman (2005): each fluid takes its share of the populations, tilted towards its own side.
 * The tilt goes with c · n (Halliday, Hollis and Care 2007), not with the cosine. It then balances diffusion on every
 * link, at a slope of 2β φ(1 − φ), so a wall that cuts some links does not bend the interface.
 */
export function recolor(context: Context, flow: LatticeFlowData, colors: Colors): System {
  const { set, populations, shares } = flow;
  return {
    ...recoloring(flow, colors),
    kernel(cell: Cell) {
      const [f, fractions] = [cell.read(populations), colors.fractions(cell)];
      shares.forEach((share, each) => {
        const fluid = each + 1;
        const mass = set.zerothMoment(cell.read(share.populations));
        const tilt = ({ c, w }: Direction): Scalar =>
          sum(
            colors.pairs.flatMap((pair) => {
              if (pair.from !== fluid && pair.to !== fluid) return [];
              const towards = pair.to === fluid ? colors.sharpness : -colors.sharpness;
              const segregation = math`${towards} * ${mass} * ${fractions[pair.from + pair.to - fluid]}`;
              return math`${w} * ${segregation} * ${dot(c, cell.read(pair.normal))}`;
            }),
          );
        const present = holdsFluid(context, fractions[fluid]);
        const moving = set.map((direction) => {
          const { w, index } = direction;
          return select(present, onGrain(math`${fractions[fluid]} * (${w} + ${f[index]}) + ${tilt(direction)}`), 0);
        });
        writeShare(cell, set, share, mass, moving);
      });
    },
  };
}

/**
 * Gunstensen and others (1991), for two fluids: the second fills the populations in the order in which they point
 * towards it, and those that point alike share alike. The interface is sharper, but sticks to the lattice.
 */
export function sortColors(flow: LatticeFlowData, colors: Colors): System {
  const { set, populations, shares } = flow;
  return {
    ...recoloring(flow, colors),
    kernel(cell: Cell) {
      const [f, normal] = [cell.read(populations), cell.read(colors.pairs[0].normal)];
      const mass = set.zerothMoment(cell.read(shares[0].populations));
      const room = set.map(({ w, index }) => add(w, f[index]));
      const moving = set.map(({ c, index }) => {
        const lead = (other: Direction): Scalar => dot(minus(other.c, c), normal);
        const ahead = set.sum((other) => math`${lead(other)} > 1e-4 ? ${room[other.index]} : 0`);
        const level = set.sum((other) => math`abs(${lead(other)}) > 1e-4 ? 0 : ${room[other.index]}`);
        return onGrain(math`${room[index]} * clamp((${mass} - ${ahead}) / ${level}, 0, 1)`);
      });
      writeShare(cell, set, shares[0], mass, moving);
    },
  };
}

/** Between the populations of the shares and their volume fractions: one way at the start, the other after each step. */
export function colorField({ set, populations, shares }: LatticeFlowData): System[] {
  const [fractions, shared] = [shares.map(({ fraction }) => fraction), shares.map((share) => share.populations)];
  return [
    {
      name: 'color-populations',
      kind: 'cell',
      phase: 'initialize',
      reads: [populations, ...fractions],
      writes: shared,
      kernel(cell) {
        const f = cell.read(populations);
        for (const share of shares) {
          const moving = set.map(({ w, index }) => onGrain(math`${cell.read(share.fraction)} * (${w} + ${f[index]})`));
          writeShare(
            cell,
            set,
            share,
            onGrain(math`${cell.read(share.fraction)} * (1 + ${set.zerothMoment(f)})`),
            moving,
          );
        }
      },
    },
    {
      name: 'color-field',
      kind: 'cell',
      phase: 'refresh',
      reads: [populations, ...shared],
      writes: fractions,
      kernel(cell) {
        const total = add(1, set.zerothMoment(cell.read(populations)));
        for (const share of shares)
          cell.write(share.fraction, math`${set.zerothMoment(cell.read(share.populations))} / ${total}`);
      },
    },
  ];
}
