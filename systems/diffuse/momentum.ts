import { Force, Pressure, Velocity, Viscosity } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { add, divide, dot, math, minus, negate, plus, scale, subtract } from '../../src/plugin/index.js';
import type { Offset, Paired, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import { equilibrium, forcing } from '../collision/equilibrium.js';
import type { Operator } from '../collision/relaxation.js';
import type { StartingVelocity } from '../flow/initial.js';
import { fromLinks } from '../projection/surroundings.js';
import { centerOf, densitySource, joined, reversed, scaled, velocityOf } from './links.js';
import type { Sampled } from './links.js';
import type { DiffuseInterface } from './interface.js';

// Populations whose sum is three times the pressure and whose first moment is ρu (He, Chen and Zhang 1999).

/** A flow of varying density, and what its model makes of the populations. */
export interface Momentum extends LatticeFlowData {
  readonly phase: DiffuseInterface;
  density(cell: Reader): Sampled;
  /** The force of the interface along a link. */
  readonly pull: (cell: Reader, c: Offset) => Scalar;
}

/** Any collision operator, on the populations over the density. Their sum, `total`, is kept. */
export function relax(flow: Momentum, cell: Reader, operator: Operator, populations: Paired, total: Scalar): Paired {
  const { set, phase } = flow;
  const [velocity, force, viscosity] = [Velocity, Force, Viscosity].map((each) => phase.context.world.field(each));
  const density = flow.density(cell)(centerOf(set));
  const volume = divide(1, density);
  const state = {
    populations: scaled(volume, populations),
    excess: math`${volume} * ${total}`,
    velocity: cell.read(velocity) as Vector,
    force: scale(volume, cell.read(force) as Vector),
    relaxationTime: math`3 * ${volume} * ${cell.read(viscosity) as Scalar} + 0.5`,
  };
  return scaled(density, operator(set, state));
}

/**
 * A mean of link forces cannot feed the lattice's undamped mode, the momentum that changes sign with every cell and
 * step. Under central differences that mode grows until the run diverges.
 */
export function capillaryForce({ phase, pull }: Momentum): System {
  const force = phase.context.world.field(Force);
  return {
    name: 'surface-force',
    kind: 'cell',
    phase: 'force',
    reads: phase.fields,
    adds: [force],
    kernel: (cell) =>
      cell.add(
        force,
        fromLinks(phase.set, (c) => pull(cell, c)),
      ),
  };
}

/**
 * What each population must gain to feel the force of its own link, which differs from that of the cell. A gradient is
 * then balanced exactly, and leaves no spurious currents. The even parts count against the populations that arrive.
 */
export function linkBalance({ set, pull }: Momentum, cell: Reader): Paired {
  const mean = fromLinks(set, (c) => pull(cell, c));
  return {
    even: set.pairs.map(({ c, w }) => math`${0.75 * w} * (${pull(cell, c)} + ${pull(cell, reversed(c))})`),
    odd: set.pairs.map(
      ({ c, w }) => math`${0.75 * w} * (${pull(cell, c)} - ${pull(cell, reversed(c))} - 2 * ${dot(c, mean)})`,
    ),
  };
}

/** All that is added before a collision and after it, with the sums. */
function sources(flow: Momentum, cell: Reader, u: Vector): Record<'before' | 'after', Paired & { total: Scalar }> {
  const { arriving, leaving, total } = densitySource(flow.set, flow.density(cell), u);
  const balance = linkBalance(flow, cell);
  const gained = math`2 * ${flow.set.sumPairs((_, pair) => balance.even[pair])}`;
  return {
    before: {
      even: minus(arriving.even, balance.even),
      odd: plus(arriving.odd, balance.odd),
      total: subtract(total, gained),
    },
    after: { ...joined(leaving, balance), total: add(total, gained) },
  };
}

export function momentumMoments(flow: Momentum): System {
  const { set, phase, populations } = flow;
  const { world } = phase.context;
  const [force, velocity, pressure] = [world.field(Force), world.field(Velocity), world.field(Pressure)];
  return {
    name: 'moments',
    kind: 'cell',
    phase: 'moments',
    reads: [populations, force, ...phase.fields],
    writes: [velocity, pressure],
    kernel(cell) {
      const momentum = plus(set.firstMoment(cell.read(populations)), scale(0.5, cell.read(force)));
      const u = velocityOf(set, flow.density(cell), momentum);
      cell.write(velocity, u);
      const excess = add(set.zerothMoment(cell.read(populations)), sources(flow, cell, u).before.total);
      cell.write(pressure, math`${excess} / 3 + ${phase.capillaryPressure(cell)}`);
    },
  };
}

/** Xie and others' Eq. 6, and Chiappini and others' Eq. 2.10. */
export function momentumCollision(flow: Momentum, operator: Operator): System {
  const { set, phase, populations } = flow;
  const [velocity, force, viscosity] = [Velocity, Force, Viscosity].map((each) => phase.context.world.field(each));
  return {
    name: 'collision',
    kind: 'cell',
    phase: 'collide',
    reads: [populations, velocity, force, viscosity, ...phase.fields],
    writes: [populations],
    kernel(cell) {
      const [g, u] = [cell.read(populations), cell.read(velocity) as Vector];
      const { before, after } = sources(flow, cell, u);
      const excess = add(set.zerothMoment(g), before.total);
      const relaxed = relax(flow, cell, operator, joined(set.split(g), scaled(2, before)), excess);
      cell.write(populations, set.join(joined(relaxed, after), add(excess, after.total)));
    },
  };
}

/** At equilibrium, less the halves of the force and of the source that the moments count. Unless `counted`, the sum is 0. */
export function startMomentum(flow: Momentum, velocity: StartingVelocity, counted = true): System {
  const { set, phase, populations } = flow;
  const force = phase.context.world.field(Force);
  return {
    name: 'half-force',
    kind: 'cell',
    phase: 'start',
    reads: [force, ...velocity.reads, ...phase.fields],
    writes: [populations],
    kernel(cell) {
      const [u, density] = [velocity.at(cell), flow.density(cell)];
      const { before } = sources(flow, cell, u);
      const halves = joined(before, forcing(set, u, cell.read(force), 0.5));
      const resting = equilibrium(set, 0, u, density(centerOf(set)));
      cell.write(populations, set.join(joined(resting, scaled(-1, halves)), counted ? negate(before.total) : 0));
    },
  };
}
