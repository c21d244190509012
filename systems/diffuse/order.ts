import { FluidStores, Velocity } from '../../components/index.js';
import { math, plus, range, z } from '../../src/plugin/index.js';
import type { Field, Offset, Paired, Reader, System, Vector } from '../../src/plugin/index.js';
import { equilibrium } from '../collision/equilibrium.js';
import type { StartingVelocity } from '../flow/starting-velocity.js';
import { onGrain } from '../recolor/index.js';
import type { DiffuseInterface } from './interface.js';
import { densitySource } from './links.js';

export const mobilityOption = z
  .number()
  .positive()
  .max(1)
  .default(0.6)
  .describe('As a share of the greatest that is stable. With less, drops dissolve and contact lines slip more slowly.');

/** With this relaxation time the populations carry a profile with no dispersion of third order. */
const evenRelaxationTime = 0.5 + Math.sqrt(1 / 12);

/** Populations that solve ∂C/∂t + ∇ · Cu = D ∇² potential (Swift and others 1996; Zheng, Shu and Chew 2006). */
export class OrderPopulations {
  readonly populations: Field<Vector>;
  /** The papers' Γ: the second moment at rest, over the potential. */
  private readonly spread: number;

  constructor(
    readonly phase: DiffuseInterface,
    mobility: number,
    private readonly relaxationTime = evenRelaxationTime,
  ) {
    const { context, set, profile } = phase;
    this.populations = context.world.field({ name: 'order populations', shape: set });
    const fluid = phase.mixture.fluids[1].name;
    context.world.set(context.world.lattice, FluidStores, [
      { fluid, fraction: phase.fraction, holders: [this.populations], sign: phase.sign },
    ]);
    // The Laplacian's greatest eigenvalue belongs to a checkerboard along the first one, two or three axes.
    const shortest = Math.max(
      ...range(set.dimensions).map((last) =>
        set.directions.reduce(
          (total, { c, w }) => total + 12 * w * (c.slice(0, last + 1).filter(Boolean).length % 2),
          0,
        ),
      ),
    );
    this.spread = (4 * mobility) / (shortest * (1 + profile.stiffness * shortest));
    context.report('lattice', 'diffusivity in the bulk', this.spread * (relaxationTime - 0.5));
  }

  /** The part of the equilibrium that moves C with the flow, times `factor`. */
  protected carried(cell: Reader, u: Vector, factor: number): Paired {
    return equilibrium(this.phase.set, 0, u, math`${factor} * ${this.phase.order(cell)}`);
  }

  private equilibrium(cell: Reader, u: Vector, factor: number): Paired {
    const { phase } = this;
    const { even, odd } = this.carried(cell, u, factor);
    const departure = math`${cell.read(phase.potential)} - ${phase.saturation}`;
    const diffusive = phase.set.pairs.map(({ w }) => math`${3 * w * this.spread * factor} * ${departure}`);
    return { even: plus(even, diffusive), odd };
  }

  collision(): System {
    const { phase, populations } = this;
    const { set } = phase;
    const velocity = phase.context.world.field(Velocity);
    const rate = 1 / this.relaxationTime;
    return {
      name: 'order-collision',
      kind: 'cell',
      phase: 'collide',
      reads: [populations, velocity, ...phase.fields],
      writes: [populations],
      kernel: (cell) => {
        const h = cell.read(populations);
        const [old, target] = [set.split(h), this.equilibrium(cell, cell.read(velocity), rate)];
        const [even, odd] = (['even', 'odd'] as const).map((part) =>
          old[part].map((value, pair) => math`${0.5 * (1 - rate)} * ${value} + ${target[part][pair]}`),
        );
        cell.write(populations, set.join({ even, odd }, set.zerothMoment(h)));
      },
    };
  }

  /** Between the populations and the fraction: one way at the start, the other after each step. */
  exchange(velocity: StartingVelocity): System[] {
    const { phase, populations } = this;
    const { set, fraction } = phase;
    const fill = (name: string, when: 'initialize' | 'start', moving: boolean): System => ({
      name,
      kind: 'cell',
      phase: when,
      reads: [...velocity.reads, ...phase.fields],
      writes: [populations],
      kernel: (cell) =>
        cell.write(populations, set.join(this.equilibrium(cell, velocity.at(cell), Number(moving)), phase.order(cell))),
    });
    return [
      fill('order-populations', 'initialize', false),
      fill('order-equilibrium', 'start', true),
      {
        name: 'order-parameter',
        kind: 'cell',
        phase: 'refresh',
        reads: [populations],
        writes: [fraction],
        // The grain ends the tails before they become denormal numbers.
        kernel: (cell) => cell.write(fraction, phase.flip(onGrain(set.zerothMoment(cell.read(populations))))),
      },
    ];
  }
}

/**
 * Lee's populations (Chiappini and others, Eq. 2.11) at a relaxation time of 1. Their part at rest, w C, and its source
 * cancel exactly, and are left out: C is then conserved to round-off. What is left of the source removes the dispersion.
 */
export class LeeOrderPopulations extends OrderPopulations {
  constructor(phase: DiffuseInterface, mobility: number) {
    super(phase, mobility, 1);
  }

  protected override carried(cell: Reader, u: Vector, factor: number): Paired {
    const { set, fraction, sign } = this.phase;
    const order = { contrast: factor * sign, at: (offset: Offset) => cell.read(fraction, offset) };
    const { leaving, total } = densitySource(set, order, u);
    const source = set.pairs.map(({ w }, pair) => math`${leaving.even[pair]} - ${w} * ${total}`);
    const { even, odd } = super.carried(cell, u, factor);
    return { even: plus(even, source), odd };
  }
}
