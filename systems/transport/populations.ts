import { Velocity } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { dot, math, plus, scale, subtract } from '../../src/plugin/index.js';
import type { Context, Field, Paired, Scalar, System, Vector, VelocitySet } from '../../src/plugin/index.js';
import { bounceBack } from '../boundary/bounce-back.js';
import { inSequence } from '../boundary/index.js';
import { patchesOf } from '../boundary/patches.js';
import { onGrain } from '../recolor/index.js';
import { streaming } from '../streaming/index.js';
import { sharpening } from './equations.js';
import type { Equation, Profile } from './equations.js';
import { leaveAtPatches } from './patch-links.js';

/** At this relaxation time the scheme has no error of the fourth derivative (Takada and others, Eq. 32). */
const relaxationTime = 0.5 + 0.5 / Math.sqrt(3);

export interface Carried {
  readonly order: Scalar;
  readonly velocity: Vector;
  readonly mobility: Scalar;
  readonly potential: Scalar;
  readonly drift: Vector;
}

/**
 * The moving part of the equilibrium, times `factor` (Takada and others, Eqs. 19–20). Its first moment is φu + M drift,
 * and its second Γ potential / 3 + φuu.
 */
export function orderEquilibrium(set: VelocitySet, carried: Carried, factor = 1): Paired {
  const { order, velocity, mobility, potential, drift } = carried;
  const gamma = math`${(3 * factor) / (relaxationTime - 0.5)} * ${mobility}`;
  const moved = math`${factor} * ${order}`;
  const flux = plus(scale(moved, velocity), scale(math`${factor} * ${mobility}`, drift));
  const isotropic = math`${gamma} * ${potential} - 1.5 * ${moved} * ${dot(velocity, velocity)}`;
  return {
    even: set.pairs.map(({ c, w }) => math`${w} * ${isotropic} + ${4.5 * w} * ${moved} * ${dot(c, velocity)}^2`),
    odd: set.pairs.map(({ c, w }) => dot(c, scale(3 * w, flux))),
  };
}

/** Rounds the moving populations to a grain, and leaves the rest of the mass at rest. Sums are then exact in f32 too. */
function withMass(set: VelocitySet, populations: Vector, mass: Scalar): Vector {
  const moving = populations.map((value, index) => (index ? onGrain(value) : 0));
  return moving.with(0, subtract(mass, set.zerothMoment(moving)));
}

/** The population at rest is left for `withMass`. */
function relax(set: VelocitySet, populations: Vector, carried: Carried): Vector {
  const target = set.join(orderEquilibrium(set, carried, 1 / relaxationTime), 0);
  return populations.map((g, index) => (index ? math`${1 - 1 / relaxationTime} * ${g} + ${target[index]}` : 0));
}

/** The conservative level set of a lattice flow's second fluid. The flow's boundaries treat it as its share. */
export function levelSetCollision(
  { world }: Context,
  { set, shares: [{ populations, fraction }] }: LatticeFlowData,
  { normal, width, mobility }: { normal: Field<Vector>; width: number; mobility: number },
): System {
  const velocity = world.field(Velocity);
  return {
    name: 'level-set',
    kind: 'cell',
    phase: 'collide',
    reads: [populations, fraction, normal, velocity],
    writes: [populations],
    kernel(cell) {
      const [g, order] = [cell.read(populations), cell.read(fraction)];
      const drift = sharpening(order, cell.read(normal), width);
      const relaxed = relax(set, g, { order, velocity: cell.read(velocity), mobility, potential: order, drift });
      cell.write(populations, withMass(set, relaxed, set.zerothMoment(g)));
    },
  };
}

/** Steps an order parameter by lattice Boltzmann, in the velocity that another system writes. */
export function latticeTransport(
  { context, around, order }: Profile,
  set: VelocitySet,
  equation: Equation,
  mobility: number,
): System[] {
  const { world } = context;
  const [populations, velocity] = [world.field({ name: 'order populations', shape: set }), world.field(Velocity)];
  const labels = patchesOf(context).map(({ label }) => label);
  return [
    {
      name: 'order-populations',
      kind: 'cell',
      phase: 'initialize',
      reads: [order],
      writes: [populations],
      kernel: (cell) =>
        cell.write(
          populations,
          set.map(({ index }) => (index ? 0 : onGrain(cell.read(order)))),
        ),
    },
    {
      name: 'collision',
      kind: 'cell',
      phase: 'collide',
      reads: [populations, order, velocity, ...equation.reads, ...around.fields],
      writes: [populations],
      kernel(cell) {
        const [g, u, own] = [cell.read(populations), cell.read(velocity), cell.read(order)];
        const [potential, drift] = [equation.potential(cell), equation.drift(cell)];
        const relaxed = relax(set, g, { order: own, velocity: u, mobility, potential, drift });
        const left = leaveAtPatches(
          around,
          cell,
          set,
          relaxed,
          (c, passes) => math`${dot(c, u)} * (${passes} && ${dot(c, u)} < 0 ? ${around.entering(cell, c)} : ${own})`,
        );
        cell.write(populations, withMass(set, left.populations, subtract(set.zerothMoment(g), left.lost)));
      },
    },
    streaming([populations]),
    ...inSequence(bounceBack(context, { set, populations, shares: [] }, labels)),
    {
      name: 'order-parameter',
      kind: 'cell',
      phase: 'refresh',
      reads: [populations],
      writes: [order],
      kernel: (cell) => cell.write(order, set.zerothMoment(cell.read(populations))),
    },
  ];
}
