import { Force, Pressure, Velocity, Viscosity } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { add, dot, math, minus, negate, plus, scale, subtract } from '../../src/plugin/index.js';
import type { Direction, Field, Offset, Paired, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import { equilibrium, forcing } from '../collision/equilibrium.js';
import type { Operator } from '../collision/relaxation.js';
import type { StartingVelocity } from '../flow/starting-velocity.js';
import { fromLinks } from '../projection/surroundings.js';
import { densitySource, joined, reversed, scaled, velocityOf } from './links.js';
import type { Density } from './links.js';
import type { DiffuseInterface } from './interface.js';

// Populations whose sum is three times the pressure and whose first moment is ρu (He, Chen and Zhang 1999).

/** A flow of varying density, and what its model makes of the populations. */
export interface Momentum extends LatticeFlowData {
  readonly phase: DiffuseInterface;
  density(cell: Reader): Density;
  /** The force of the interface along a link, in units of `pullScale`. */
  pull(cell: Reader, c: Offset): Scalar;
  readonly pullScale: Scalar;
}

/** Any collision operator. The populations' sum, `total`, is kept. */
export function relax(flow: Momentum, cell: Reader, operator: Operator, populations: Paired, total: Scalar): Paired {
  const { world } = flow.phase.context;
  const density = flow.density(cell).center;
  return operator(flow.set, {
    populations,
    excess: total,
    density,
    velocity: cell.read(world.field(Velocity)),
    force: cell.read(world.field(Force)),
    relaxationTime: math`3 * ${cell.read(world.field(Viscosity))} / ${density} + 0.5`,
  });
}

const meanPull = (flow: Momentum, cell: Reader): Vector =>
  fromLinks(flow.set, (c) => flow.pull(cell, c), flow.pullScale);

/**
 * A mean of link forces cannot feed the lattice's undamped mode, the momentum that changes sign with every cell and
 * step. Under central differences that mode grows until the run diverges.
 */
export function capillaryForce(flow: Momentum): System {
  const { phase } = flow;
  const force = phase.context.world.field(Force);
  return {
    name: 'surface-force',
    kind: 'cell',
    phase: 'force',
    reads: phase.fields,
    adds: [force],
    kernel: (cell) => cell.add(force, meanPull(flow, cell)),
  };
}

/**
 * What each population must gain to feel the force of its own link, which differs from that of the cell. A gradient is
 * then balanced exactly, and leaves no spurious currents. The even parts count against the populations that arrive.
 */
export function linkBalance(flow: Momentum, cell: Reader): Paired {
  const both = (sign: number, { c, w }: Direction): Scalar =>
    math`${0.75 * w} * ${flow.pullScale} * (${flow.pull(cell, c)} + ${sign} * ${flow.pull(cell, reversed(c))})`;
  const mean = meanPull(flow, cell);
  return {
    even: flow.set.pairs.map((pair) => both(1, pair)),
    odd: flow.set.pairs.map((pair) => subtract(both(-1, pair), dot(pair.c, scale(1.5 * pair.w, mean)))),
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
      const resting = equilibrium(set, 0, u, density.center);
      cell.write(populations, set.join(joined(resting, scaled(-1, halves)), counted ? negate(before.total) : 0));
    },
  };
}
