import { Force, Pressure, Velocity } from '../../components/index.js';
import type { Inertia, LatticeFlowData } from '../../components/index.js';
import { add, dot, gradient, math, plus, scale, sum } from '../../src/plugin/index.js';
import type { Cell, Context, Direction, Offset, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import type { Mixture } from '../flow/mixture.js';
import type { Colors } from '../recolor/colors.js';
import { onGrain, recoloring, writeShare } from '../recolor/index.js';
import { densityAt, densityRange } from './density.js';

// Density ratios as Grunau and others (1993) have them: a heavy fluid keeps more of its mass at rest, so that all
// fluids are as stiff as the lightest. Between steps the populations count volume, as boundaries and outputs expect;
// during collision they count mass, over the cell's own.

export const enhancedInertia = (mixture: Mixture): Inertia => ({
  fields: mixture.fields,
  density: (cell) => densityAt(mixture, cell),
  stiffness: () => densityRange(mixture)[0],
  soundRatio: Math.sqrt(densityRange(mixture).reduce((least, most) => least / most)),
});

/** Takes the place of `moments` and `recolor`. */
export function enhancedEquilibrium(
  { world }: Context,
  flow: LatticeFlowData,
  mixture: Mixture,
  colors: Colors,
): System[] {
  const { set, populations, shares } = flow;
  const [force, velocity, pressure] = [world.field(Force), world.field(Velocity), world.field(Pressure)];
  const densities = mixture.fluids.map(({ density }) => density.number);
  const [lightest] = densityRange(mixture);
  const shared = shares.map((share) => share.populations);

  // Not clamped: the masses must add up, also where a fraction overshoots.
  const density = (cell: Reader, offset?: Offset): Scalar => dot(colors.fractions(cell, offset), densities);
  /** Over the cell's mass, less the rest weights. */
  const masses = (cell: Reader): Vector =>
    set.map(({ w, index }) => {
      const more = shared.map((field, each) => math`${densities[each + 1] - 1} * ${cell.read(field)[index]}`);
      const total = math`${density(cell)} * (1 + ${set.zerothMoment(cell.read(populations))})`;
      return math`(${w} + ${cell.read(populations)[index]} + ${sum(more)}) / ${total} - ${w}`;
    });
  const volume = (cell: Reader): Scalar => math`3 * ${cell.read(pressure)} / ${lightest}`;

  /**
   * The enhanced equilibrium (Leclaire and others 2013; Saito and others 2018, Eq. 21) is 9 w ν (c · u)(c · ∇ρ). This,
   * added before collision and again after it, comes to the same, and gives each moment its own viscosity.
   */
  const enhancement = (cell: Reader, { c, w }: Direction): Scalar => {
    const slope = gradient(set, (offset) => density(cell, offset));
    return math`${1.5 * w} * ${dot(c, cell.read(velocity))} * ${dot(c, slope)} / ${density(cell)}`;
  };
  const summingTo = (total: Scalar, moving: Vector): Vector =>
    moving.with(0, math`${total} - ${set.zerothMoment(moving.with(0, 0))}`);

  const moments: System = {
    name: 'moments',
    kind: 'cell',
    phase: 'moments',
    reads: [populations, ...shared, force, ...colors.fractionFields],
    writes: [velocity, pressure],
    kernel(cell) {
      const half = scale(math`0.5 / ${density(cell)}`, cell.read(force));
      cell.write(velocity, plus(set.firstMoment(masses(cell)), half));
      cell.write(pressure, math`${lightest / 3} * ${set.zerothMoment(cell.read(populations))}`);
    },
  };
  const weigh: System = {
    name: 'weigh-populations',
    kind: 'cell',
    phase: 'collide',
    before: ['collision'],
    reads: [populations, ...shared, velocity, ...colors.fractionFields],
    writes: [populations],
    kernel(cell) {
      const level = math`${lightest} / ${density(cell)} - 1`;
      const enhanced = set.map((direction) => enhancement(cell, direction));
      cell.write(populations, summingTo(level, plus(masses(cell), enhanced)));
    },
  };
  const declared = recoloring(flow, colors);
  const recolor: System = {
    ...declared,
    reads: [...declared.reads!, velocity, pressure],
    writes: [populations, ...shared],
    kernel(cell: Cell) {
      const [f, fractions] = [cell.read(populations), colors.fractions(cell)];
      const strength = math`${colors.sharpness * lightest} * (1 + ${volume(cell)}) / ${density(cell)}^2`;
      // Latva-Kokko and Rothman's tilt moves as much mass of one fluid as it moves back of the other.
      const tilts = set.map(({ c, w }) =>
        colors
          .net(
            colors.pairs.map((pair) => {
              const [from, to] = [pair.from, pair.to].map((fluid) => math`${densities[fluid]} * ${fractions[fluid]}`);
              return math`${w} * ${strength} * ${from} * ${to} * ${dot(c, cell.read(pair.normal))}`;
            }),
          )
          .map((mass, fluid) => math`${mass} / ${densities[fluid]}`),
      );
      const blind = set.map((direction) => {
        const mass = add(f[direction.index], enhancement(cell, direction));
        return math`${mass} + ${volume(cell)} * (${direction.w} + ${mass})`;
      });
      cell.write(populations, summingTo(volume(cell), plus(blind, tilts.map(sum))));
      shares.forEach((share, each) => {
        const moving = set.map(({ w, index }) =>
          onGrain(math`${fractions[each + 1]} * (${w} + ${blind[index]}) + ${tilts[index][each + 1]}`),
        );
        writeShare(cell, set, share, set.zerothMoment(cell.read(share.populations)), moving);
      });
    },
  };
  return [moments, weigh, recolor];
}
