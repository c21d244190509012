import { add, math, max, min, minus, plus, scale } from '../../src/plugin/index.js';
import type { Field, Offset, Reader, Scalar, System, Vector, VelocitySet } from '../../src/plugin/index.js';
import type { Operator } from '../collision/relaxation.js';
import { createFlow } from '../flow/lattice.js';
import { fromLinks } from '../projection/surroundings.js';
import type { DiffuseInterface } from './interface.js';
import { centerOf, densitySource, joined, reversed } from './links.js';
import type { Density } from './links.js';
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
  density(cell: Reader): Density {
    const { phase, gap } = this;
    const [bound, thinnest] = [phase.marksFirst ? min : max, phase.flip(-phase.densities[0] / 2 / gap)];
    const at = (offset?: Offset): Scalar => bound(cell.read(phase.fraction, offset), thinnest);
    return { center: phase.densityAt(phase.flip(at())), contrast: phase.sign * gap, at };
  }

  /** −ρ ∇μ (Eq. 2.7), or −∇p₀ + ρ κ ∇∇²ρ (Eq. 2.3). They differ only by truncation error. */
  pull(cell: Reader, c: Offset): Scalar {
    const { phase } = this;
    const { at } = this.density(cell);
    const vapor = phase.densities[0] / this.gap;
    const [here, there] = [centerOf(this.set), c].map((offset) => {
      const whole = cell.read(phase.potential, offset);
      if (this.form === 'potential') return { potential: whole, pressure: 0 };
      const order = add(phase.order(cell, offset), phase.saturation);
      const [bulk, energy] = [phase.settings.energy.potential(order), phase.settings.energy.density(order)];
      const pressure = math`(${vapor} + ${phase.flip(at(offset))}) * ${bulk} - ${energy}`;
      return { potential: math`${whole} - ${bulk}`, pressure };
    });
    // The two densities over the gap.
    const weights = math`${2 * vapor} + ${phase.flip(0)} + ${phase.flip(at(centerOf(this.set)))} + ${phase.sign} * ${at(c)}`;
    const fall = math`2 * (${here.pressure} - ${there.pressure}) + ${weights} * (${here.potential} - ${there.potential})`;
    return phase.ifOpen(cell, c, fall);
  }

  get pullScale(): Scalar {
    return math`0.5 * ${this.phase.strength}`;
  }

  get gauge(): Gauge {
    return {
      reads: this.phase.fields,
      relief: (cell, held) => {
        const density = this.density(cell).center;
        const impedance = math`${density} * sqrt(${this.phase.strength} * ${density}) * ${1 / this.gap}`;
        return math`(${this.pressureRise(cell)} - ${held}) / ${impedance}`;
      },
    };
  }

  /** Eq. 2.17. */
  moments(): System {
    const { set } = this;
    const momentum = (cell: Reader): Vector => {
      const slope = fromLinks(set, (c) => this.gainBeside(cell, c), 1 / 6);
      return plus(set.firstMoment(cell.read(this.populations)), slope);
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
      const gain = cell.read(this.gain);
      // Twice the parts, as `split` gives them. The odd ones hold the half of ∇ρ / 3 that the part at rest has not met.
      const before = {
        even: scale(2, minus(minus(arriving.even, balance), atRest(add(gain, total)))),
        odd: set.pairs.map(
          ({ c, w }, pair) =>
            math`2 * ${arriving.odd[pair]} + ${w / 2} * (${this.gainBeside(cell, c)} - ${this.gainBeside(cell, reversed(c))})`,
        ),
      };
      const relaxed = relax(this, cell, operator, joined(set.split(cell.read(this.populations)), before), 0);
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
        writes: [fraction, gain],
        kernel: (cell) => {
          cell.write(fraction, math`${cell.read(fraction)} + ${phase.sign / this.gap} * ${gainOf(cell)}`);
          cell.write(gain, gainOf(cell));
        },
      },
      {
        name: 'density-gain',
        kind: 'cell',
        phase: 'restore',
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
    return math`${strength} * ${rise} * (${this.density(cell).center} * ${1 / this.gap} - 0.5 * ${rise})`;
  }

  private gainBeside(cell: Reader, c: Offset): Scalar {
    return this.phase.ifOpen(cell, c, cell.read(this.gain, c), cell.read(this.gain));
  }
}
