import { Force, Pressure, Velocity, Viscosity } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { add, divide, math, negate, plus, scale } from '../../src/plugin/index.js';
import type { Offset, Paired, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import { equilibrium, forcing } from '../collision/equilibrium.js';
import type { Operator } from '../collision/relaxation.js';
import type { StartingVelocity } from '../flow/initial.js';
import { fromLinks } from '../projection/surroundings.js';
import { centerOf, densitySource, joined, scaled, velocityOf } from './links.js';
import type { Sampled } from './links.js';
import type { DiffuseInterface } from './interface.js';

// Populations whose sum is three times the pressure and whose first moment is ρu (He, Chen and Zhang 1999).

/** A flow of varying density, and what its model makes of the populations. */
export interface Momentum extends LatticeFlowData {
  readonly phase: DiffuseInterface;
  density(cell: Reader): Sampled;
  /** The force of the interface along a link. */
  pull(cell: Reader, c: Offset): Scalar;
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
      const excess = add(set.zerothMoment(cell.read(populations)), densitySource(set, flow.density(cell), u).total);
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
      const { arriving, leaving, total } = densitySource(set, flow.density(cell), u);
      const excess = add(set.zerothMoment(g), total);
      const relaxed = relax(flow, cell, operator, joined(set.split(g), scaled(2, arriving)), excess);
      cell.write(populations, set.join(joined(relaxed, leaving), add(excess, total)));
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
      const { arriving, total } = densitySource(set, density, u);
      const halves = joined(arriving, forcing(set, u, cell.read(force), 0.5));
      const resting = equilibrium(set, 0, u, density(centerOf(set)));
      cell.write(populations, set.join(joined(resting, scaled(-1, halves)), counted ? negate(total) : 0));
    },
  };
}
