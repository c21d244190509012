import { add, math, max, minus, plus, scale } from '../../src/plugin/index.js';
import type { Field, Offset, Reader, Scalar, System, Vector, VelocitySet } from '../../src/plugin/index.js';
import type { Operator } from '../collision/relaxation.js';
import { createFlow } from '../flow/lattice.js';
import type { DiffuseInterface } from './interface.js';
import { centerOf, densitySource, joined, reversed, scaled } from './links.js';
import { collisionFrom, linkBalance, momentsFrom, relax } from './momentum.js';
import type { Momentum } from './momentum.js';
import type { Gauge } from './patches.js';

/**
 * One substance whose density is the order parameter (Lee and Fischer). Their populations hold w ρ, which the force
 * ∇ρ / 3 must then keep in place. That part is kept in the fraction instead, so the populations hold only what moves,
 * and their sum is the density that the last step brought.
 */
export class LiquidVapor implements Momentum {
  readonly set: VelocitySet;
  readonly populations: Field<Vector>;
  readonly shares = [];
  private readonly gain: Field<Scalar>;
  private readonly gap: number;

  constructor(
    readonly phase: DiffuseInterface,
    private readonly form: 'potential' | 'pressure',
  ) {
    ({ set: this.set, populations: this.populations } = createFlow(phase.context, phase.set));
    this.gain = phase.context.world.field({ name: 'density gain', shape: 'scalar', lifetime: 'derived' });
    this.gap = phase.densities[1] - phase.densities[0];
  }

  /** A fast flow can thin the vapour to nothing, which must not take away its inertia. */
  readonly density = (cell: Reader) => (offset: Offset) =>
    max(this.phase.densityAt(this.phase.order(cell, offset)), this.phase.densities[0] / 2);

  /** −ρ ∇μ (Eq. 2.7), or −∇p₀ + ρ κ ∇∇²ρ (Eq. 2.3). They differ only by truncation error. */
  readonly pull = (cell: Reader, c: Offset): Scalar => {
    const { phase } = this;
    const weight = (offset: Offset): Scalar => math`${this.density(cell)(offset)} * ${1 / this.gap}`;
    const [here, there] = [centerOf(this.set), c].map((offset) => {
      const whole = cell.read(phase.potential, offset);
      if (this.form === 'potential') return { potential: whole, pressure: 0 };
      const order = add(phase.order(cell, offset), phase.saturation);
      const [bulk, energy] = [phase.settings.energy.potential(order), phase.settings.energy.density(order)];
      return { potential: math`${whole} - ${bulk}`, pressure: math`${weight(offset)} * ${bulk} - ${energy}` };
    });
    const mean = math`0.5 * (${weight(centerOf(this.set))} + ${weight(c)})`;
    const fall = math`${here.pressure} - ${there.pressure} + ${mean} * (${here.potential} - ${there.potential})`;
    return phase.ifOpen(cell, c, math`${phase.strength} * ${fall}`);
  };

  get gauge(): Gauge {
    return {
      reads: this.phase.fields,
      relief: (cell, held) => {
        const density = this.density(cell)(centerOf(this.set));
        const impedance = math`${density} * sqrt(${this.phase.strength} * ${density}) * ${1 / this.gap}`;
        return math`(${this.pressureRise(cell)} - ${held}) / ${impedance}`;
      },
    };
  }

  /** Eq. 2.17. */
  moments(): System {
    const { set } = this;
    const momentum = (cell: Reader): Vector => {
      const slope = set.join({ even: set.pairs.map(() => 0), odd: this.gainSlope(cell) }, 0);
      return set.firstMoment(plus(cell.read(this.populations), slope));
    };
    return momentsFrom(this, momentum, (cell) => this.pressureRise(cell), [this.gain]);
  }

  /** Eq. 2.18. */
  collision(operator: Operator): System {
    const { set } = this;
    const atRest = (amount: Scalar): Scalar[] => set.pairs.map(({ w }) => math`${w} * ${amount}`);
    const collide = (cell: Reader, u: Vector): Vector => {
      const { arriving, leaving, total } = densitySource(set, this.density(cell), u);
      const balance = linkBalance(this, cell).even;
      const before = joined(arriving, {
        even: scale(-1, plus(balance, atRest(add(cell.read(this.gain), total)))),
        odd: this.gainSlope(cell),
      });
      const relaxed = relax(this, cell, operator, joined(set.split(cell.read(this.populations)), scaled(2, before)), 0);
      const { even, odd } = joined(relaxed, leaving);
      return set.join({ even: plus(even, minus(balance, atRest(total))), odd }, 0);
    };
    return collisionFrom(this, collide, [this.gain]);
  }

  /** Adds what has streamed into each cell to its density. */
  continuity(): System[] {
    const { set, phase, populations, gain } = this;
    const { fraction } = phase;
    const gainOf = (cell: Reader): Scalar => set.zerothMoment(cell.read(populations));
    return [
      {
        name: 'continuity',
        kind: 'cell',
        phase: 'project',
        reads: [populations, fraction],
        writes: [fraction],
        kernel: (cell) =>
          cell.write(
            fraction,
            math`${cell.read(fraction)} + ${(phase.marksFirst ? -1 : 1) / this.gap} * ${gainOf(cell)}`,
          ),
      },
      {
        name: 'density-gain',
        kind: 'cell',
        phase: 'refresh',
        reads: [populations],
        writes: [gain],
        kernel: (cell) => cell.write(gain, gainOf(cell)),
      },
    ];
  }

  /** Since the start, by dp = ρ dμ. */
  private pressureRise(cell: Reader): Scalar {
    const { strength, potential, saturation } = this.phase;
    const rise = math`${cell.read(potential)} - ${saturation}`;
    return math`${strength} * ${rise} * (${this.density(cell)(centerOf(this.set))} * ${1 / this.gap} - 0.5 * ${rise})`;
  }

  /** The half of ∇ρ / 3 at the end of a step that the part at rest has not yet met, as odd parts. */
  private gainSlope(cell: Reader): Scalar[] {
    const rise = (c: Offset): Scalar =>
      this.phase.ifOpen(cell, c, math`${cell.read(this.gain, c)} - ${cell.read(this.gain)}`);
    return this.set.pairs.map(({ c, w }) => math`${w / 4} * (${rise(c)} - ${rise(reversed(c))})`);
  }
}
