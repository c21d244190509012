import { Force, Pressure, Velocity } from '../../components/index.js';
import { add, dot, math, Parameter, plus, scale, select } from '../../src/plugin/index.js';
import type { Context, Field, Offset, Reader, Scalar, System, Vector, VelocitySet } from '../../src/plugin/index.js';
import { startingVelocity } from '../flow/starting-velocity.js';
import type { PhaseField } from '../phase-field/index.js';
import { fromLinks, mapLinks, overLinks } from './surroundings.js';
import type { Surroundings } from './surroundings.js';
import { viscousSteps } from './viscosity.js';

/** The links' velocities, and the cell's gain in velocity. */
export interface Estimate {
  readonly links: Vector;
  readonly gain: Vector;
}

/**
 * Velocity and pressure at the cells' centres, for any ratio of densities. Forces and pressure act on the links, where
 * they can balance exactly; the links' velocities carry the interface, and a cell gets the mean of its links' gains.
 */
export class LinkFlow {
  readonly context: Context;
  readonly set: VelocitySet;
  readonly around: Surroundings;
  readonly velocity: Field<Vector>;
  readonly pressure: Field<Scalar>;
  /** What forces and pressure added in the last step. It is kept only if viscosity takes several steps. */
  readonly gain?: Field<Vector>;
  /** 0 while the start is made free of divergence, and 1 otherwise. */
  readonly forced = new Parameter(1);
  private readonly force: Field<Vector>;

  constructor(readonly field: PhaseField) {
    ({ context: this.context, around: this.around } = field);
    const { world } = this.context;
    this.set = field.settings.set;
    this.velocity = world.field({ name: 'flow velocity', shape: 'vector', outside: 'kept' });
    this.pressure = world.field({ name: 'flow pressure', shape: 'scalar', outside: 'kept' });
    if (viscousSteps(this.context) > 1) this.gain = world.field({ name: 'velocity gain', shape: 'vector' });
    this.force = world.field(Force);
  }

  /** What the methods below read, apart from the pressure. */
  get fields(): Field[] {
    return [this.velocity, this.force, ...this.field.fields];
  }

  density(cell: Reader, c?: Offset): Scalar {
    const { fields, fluids } = this.field.mixture;
    const [first, second] = fluids.map(({ density }) => density.number);
    return math`${first} + ${second - first} * ${cell.read(fields[0], c)}`;
  }

  /** 1/ρ over the link's length: an outlet lies halfway along it. */
  conductance(cell: Reader, c: Offset): Scalar {
    const outlet = select(this.around.is('outlet', cell, c), math`2 / ${this.density(cell)}`, 0);
    return this.around.ifOpen(cell, c, math`2 / (${this.density(cell)} + ${this.density(cell, c)})`, outlet);
  }

  /** The link's velocity before forces act. Weighting it by mass keeps a light fluid from dragging a heavy one. */
  predicted(cell: Reader, c: Offset): Scalar {
    const [here, there] = [undefined, c].map(
      (offset) => math`${this.density(cell, offset)} * ${dot(c, cell.read(this.velocity, offset))}`,
    );
    const mean = math`0.5 * ${this.conductance(cell, c)} * (${here} + ${there})`;
    return this.around.ifOpen(cell, c, mean, this.around.patchOutflow(cell, this.velocity, c));
  }

  /** The link's gain in velocity from everything but the pressure in the cells. */
  driven(cell: Reader, c: Offset): Scalar {
    const [own, other] = [undefined, c].map((offset) =>
      dot(c, scale(math`0.5 * ${this.forced}`, cell.read(this.force, offset))),
    );
    const inside = math`(${own} + ${other}) + ${this.field.surfaceForce(cell, c, true, this.forced)}`;
    const push = this.around.ifOpen(
      cell,
      c,
      inside,
      math`${own} - ${this.forced} * ${this.around.outletPressure(cell, c)}`,
    );
    return math`${this.conductance(cell, c)} * ${push}`;
  }

  /** Its gain from that pressure (Miyatsu, Yoshino and Suzuki, Eq. 11). */
  pressed(cell: Reader, c: Offset): Scalar {
    const beyond = this.around.ifOpen(cell, c, cell.read(this.pressure, c));
    return math`${this.conductance(cell, c)} * (${cell.read(this.pressure)} - ${beyond})`;
  }

  /** The divergence that the pressure has to remove. */
  source(cell: Reader): Scalar {
    return overLinks(this.set, (c) => add(this.predicted(cell, c), this.driven(cell, c)));
  }

  /** After the forces. */
  estimate(cell: Reader): Estimate {
    return {
      links: mapLinks(this.set, (c) => add(this.predicted(cell, c), this.driven(cell, c))),
      gain: fromLinks(this.set, (c) => this.driven(cell, c)),
    };
  }

  /** After the pressure too. */
  corrected(cell: Reader, { links, gain } = this.estimate(cell)): Estimate {
    const pressed = mapLinks(this.set, (c) => this.pressed(cell, c));
    return {
      links: plus(links, pressed),
      gain: plus(
        gain,
        fromLinks(this.set, (_, link) => pressed[link]),
      ),
    };
  }
}

/** Sets the scene's starting velocity, and shows the state to other systems in each step. */
export function flowState({
  context,
  velocity,
  pressure,
}: Pick<LinkFlow, 'context' | 'velocity' | 'pressure'>): System[] {
  const start = startingVelocity(context);
  const [shownVelocity, shownPressure] = [context.world.field(Velocity), context.world.field(Pressure)];
  return [
    ...start.systems,
    {
      name: 'initial-velocity',
      kind: 'cell',
      phase: 'initialize',
      reads: start.reads,
      writes: [velocity],
      kernel: (cell) => cell.write(velocity, start.at(cell)),
    },
    {
      name: 'moments',
      kind: 'cell',
      phase: 'moments',
      reads: [velocity, pressure],
      writes: [shownVelocity, shownPressure],
      kernel(cell) {
        cell.write(shownVelocity, cell.read(velocity));
        cell.write(shownPressure, cell.read(pressure));
      },
    },
  ];
}

/** u = u* + (F − ∇p) / ρ (Yoshino, Nakamura and Takeuchi, Eq. 13), once the pressure is known. */
export function correction(flow: LinkFlow, kept?: { reads: readonly Field[]; at(cell: Reader): Estimate }): System {
  const { field, velocity, pressure } = flow;
  return {
    name: 'correction',
    kind: 'cell',
    phase: 'project',
    after: ['pressure'],
    before: ['order-parameter?'],
    reads: [...flow.fields, pressure, ...(kept?.reads ?? [])],
    writes: [velocity, field.linkVelocity, ...(flow.gain ? [flow.gain] : [])],
    kernel(cell) {
      const { links, gain } = flow.corrected(cell, kept?.at(cell));
      cell.write(field.linkVelocity, links);
      cell.write(velocity, plus(cell.read(velocity), gain));
      if (flow.gain) cell.write(flow.gain, gain);
    },
  };
}
