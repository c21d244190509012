import { Force, inertiaOf, Velocity, Viscosity } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { divide, math, max, multiply, scale, z } from '../../src/plugin/index.js';
import type { Context, Options, System } from '../../src/plugin/index.js';
import { centralMoments } from './central-moments.js';
import { bgk, mrt, trt } from './relaxation.js';
import type { Operator } from './relaxation.js';

const rate = z.number().gt(0).lt(2);

export const collisionOptions = {
  collision: z
    .enum(['bgk', 'trt', 'mrt', 'central-moments'])
    .optional()
    .describe('TRT, or central moments where the viscosity is too low for it.'),
  magic: z
    .number()
    .positive()
    .default(3 / 16)
    .describe('For TRT and MRT. At 3/16, a flat wall lies exactly between two cells.'),
  bulkRate: rate.default(1).describe('For MRT and central moments: how fast sound is damped.'),
  ghostRate: rate.default(1).describe('For MRT: the rate of the even moments above the second.'),
};

export type CollisionOptions = Options<typeof collisionOptions>;

/** Below this lattice viscosity, TRT hardly damps its odd moments. */
export const leastViscosityForTrt = 0.005;

export function collisionName(
  { collision }: CollisionOptions,
  leastViscosity: number,
): NonNullable<CollisionOptions['collision']> {
  return collision ?? (leastViscosity < leastViscosityForTrt ? 'central-moments' : 'trt');
}

export function operatorOf(options: CollisionOptions, leastViscosity: number): Operator {
  const { magic, bulkRate, ghostRate } = options;
  const operators = {
    bgk,
    trt: trt(magic),
    mrt: mrt(magic, bulkRate, ghostRate),
    'central-moments': centralMoments(bulkRate),
  };
  return operators[collisionName(options, leastViscosity)];
}

export function collision({ world }: Context, flow: LatticeFlowData, operator: Operator): System {
  const { set, populations } = flow;
  const inertia = inertiaOf(flow);
  const [velocity, force, viscosity] = [world.field(Velocity), world.field(Force), world.field(Viscosity)];
  return {
    name: 'collision',
    kind: 'cell',
    phase: 'collide',
    reads: [populations, velocity, force, viscosity, ...inertia.fields],
    writes: [populations],
    kernel(cell) {
      const f = cell.read(populations);
      const excess = set.zerothMoment(f);
      const lightness = divide(1, inertia.density(cell));
      const kinematic = multiply(lightness, cell.read(viscosity));
      const least = inertia.leastViscosity?.(cell, cell.read(velocity));
      const relaxationTime = math`3 * ${least ? max(kinematic, least) : kinematic} + 0.5`;
      const state = {
        populations: set.split(f),
        excess,
        velocity: cell.read(velocity),
        force: scale(lightness, cell.read(force)),
        relaxationTime,
      };
      cell.write(populations, set.join(operator(set, state), excess));
    },
  };
}
