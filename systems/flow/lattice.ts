import { Fluid, Force, inertiaOf, LatticeFlow, Pressure, Velocity } from '../../components/index.js';
import type { Inertia, LatticeFlowData, Share } from '../../components/index.js';
import { math, plus, scale, velocitySets, z } from '../../src/plugin/index.js';
import type { Component, Context, Options, System, VelocitySet } from '../../src/plugin/index.js';
import { collisionName, collisionOptions, operatorOf } from '../collision/index.js';
import type { Operator } from '../collision/relaxation.js';
import { startOption } from './initial.js';

export const latticeOption = z
  .enum(['D2Q9', 'D3Q15', 'D3Q19', 'D3Q27'])
  .optional()
  .describe('D2Q9 in 2D and D3Q19 in 3D, unless given.');

/** The options of every model whose flow is a lattice Boltzmann one. */
export const latticeOptions = { lattice: latticeOption, ...collisionOptions, start: startOption };
export type LatticeOptions = Options<typeof latticeOptions>;

export function velocitySetOf(options: Pick<LatticeOptions, 'lattice'>, context: Context): VelocitySet {
  const { dimensions } = context.grid;
  const set = velocitySets[options.lattice ?? (dimensions === 2 ? 'D2Q9' : 'D3Q19')];
  if (set.dimensions !== dimensions) {
    const fitting = Object.values(velocitySets).filter((other) => other.dimensions === dimensions);
    context.fail(
      options,
      `${set.name} does not fit a ${dimensions}D domain. Use ${fitting.map(({ name }) => name).join(', ')}.`,
      'lattice',
    );
  }
  context.report('lattice', 'velocity set', set.name);
  return set;
}

/** Kinematic. Inside an interface, the thinnest fluid's viscosity can meet the heaviest one's inertia. */
function leastViscosityOf({ world }: Context): number {
  const fluids = world.all(Fluid);
  const heaviest = world.get(world.lattice, LatticeFlow)?.inertia ? fluids.map(({ density }) => density.number) : [1];
  return Math.min(...fluids.map(({ viscosity }) => viscosity.number)) / Math.max(...heaviest);
}

/** On the lattice's entity. */
export const ChosenCollision: Component<string> = { name: 'chosen collision' };

export function chooseOperator(options: LatticeOptions, context: Context): Operator {
  const leastViscosity = leastViscosityOf(context);
  const name = collisionName(options, leastViscosity);
  context.world.set(context.world.lattice, ChosenCollision, name);
  context.report('lattice', 'collision', name);
  return operatorOf(options, leastViscosity);
}

export function createFlow(
  { world }: Context,
  set: VelocitySet,
  shares: readonly Share[] = [],
  inertia?: Inertia,
): LatticeFlowData {
  const flow = { set, populations: world.field({ name: 'populations', shape: set }), shares, inertia };
  world.set(world.lattice, LatticeFlow, flow);
  return flow;
}

export function moments({ world }: Context, flow: LatticeFlowData): System {
  const { set, populations } = flow;
  const inertia = inertiaOf(flow);
  const [force, velocity, pressure] = [world.field(Force), world.field(Velocity), world.field(Pressure)];
  return {
    name: 'moments',
    kind: 'cell',
    phase: 'moments',
    reads: [populations, force, ...inertia.fields],
    writes: [velocity, pressure],
    kernel(cell) {
      const f = cell.read(populations);
      cell.write(velocity, plus(set.firstMoment(f), scale(math`0.5 / ${inertia.density(cell)}`, cell.read(force))));
      cell.write(pressure, math`${inertia.stiffness(cell)} * ${set.zerothMoment(f)} / 3`);
    },
  };
}
