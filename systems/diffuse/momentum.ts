import { Force, Pressure, Velocity, Viscosity } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { add, divide, dot, math, minus, negate, plus, scale, subtract } from '../../src/plugin/index.js';
import type { Field, Offset, Paired, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import { equilibrium, forcing } from '../collision/equilibrium.js';
import type { Operator } from '../collision/relaxation.js';
import type { StartingVelocity } from '../flow/starting-velocity.js';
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

/** `momentum` is without the force, and `pressure` without the jump that the saturation stands for. */
export function momentsFrom(
  flow: Momentum,
  momentum: (cell: Reader) => Vector,
  pressure: (cell: Reader, u: Vector) => Scalar,
  reads: readonly Field[] = [],
): System {
  const { world } = flow.phase.context;
  return {
    name: 'moments',
    kind: 'cell',
    phase: 'moments',
    reads: [flow.populations, world.field(Force), ...flow.phase.fields, ...reads],
    writes: [world.field(Velocity), world.field(Pressure)],
    kernel(cell) {
      const u = velocityOf(
        flow.set,
        flow.density(cell),
        plus(momentum(cell), scale(0.5, cell.read(world.field(Force)))),
      );
      cell.write(world.field(Velocity), u);
      cell.write(world.field(Pressure), add(pressure(cell, u), flow.phase.capillaryPressure(cell)));
    },
  };
}

export function collisionFrom(
  flow: Momentum,
  collide: (cell: Reader, u: Vector) => Vector,
  reads: readonly Field[] = [],
): System {
  const { world } = flow.phase.context;
  const velocity = world.field(Velocity);
  return {
    name: 'collision',
    kind: 'cell',
    phase: 'collide',
    reads: [flow.populations, velocity, world.field(Force), world.field(Viscosity), ...flow.phase.fields, ...reads],
    writes: [flow.populations],
    kernel: (cell) => cell.write(flow.populations, collide(cell, cell.read(velocity))),
  };
}

export const momentumMoments = (flow: Momentum): System =>
  momentsFrom(
    flow,
    (cell) => flow.set.firstMoment(cell.read(flow.populations)),
    (cell, u) =>
      math`(${flow.set.zerothMoment(cell.read(flow.populations))} + ${sources(flow, cell, u).before.total}) / 3`,
  );

/** Xie and others' Eq. 6, and Chiappini and others' Eq. 2.10. */
export const momentumCollision = (flow: Momentum, operator: Operator): System =>
  collisionFrom(flow, (cell, u) => {
    const { set } = flow;
    const g = cell.read(flow.populations);
    const { before, after } = sources(flow, cell, u);
    const excess = add(set.zerothMoment(g), before.total);
    const relaxed = relax(flow, cell, operator, joined(set.split(g), scaled(2, before)), excess);
    return set.join(joined(relaxed, after), add(excess, after.total));
  });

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
