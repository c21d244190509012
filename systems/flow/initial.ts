import { Force, inertiaOf } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { math, minus, scale, z } from '../../src/plugin/index.js';
import type { Context, System } from '../../src/plugin/index.js';
import { equilibrium, forcing } from '../collision/equilibrium.js';
import { smoothStart } from './smooth-start.js';
import { softenFills } from './soften.js';
import { startingVelocity } from './starting-velocity.js';

export const startOption = z
  .enum(['smooth', 'equilibrium'])
  .default('smooth')
  .describe('A smooth start has the pressure and the viscous stress that fit the initial velocity and forces.');

export function initializeFlow(
  context: Context,
  flow: LatticeFlowData,
  start: z.output<typeof startOption> = 'smooth',
): System[] {
  const { set, populations, shares } = flow;
  const fractions = shares.map(({ fraction }) => fraction);
  const inertia = inertiaOf(flow);
  const velocity = startingVelocity(context, Boolean(flow.inertia) && start === 'smooth');
  const force = context.world.field(Force);
  return [
    ...velocity.systems,
    {
      name: 'equilibrium',
      kind: 'cell',
      phase: 'initialize',
      reads: [...velocity.reads, ...inertia.fields],
      writes: [populations],
      kernel(cell) {
        const [stiffness, density] = [inertia.stiffness(cell), inertia.density(cell)];
        const level = math`(${stiffness} - ${density}) / ${density}`;
        cell.write(populations, set.join(equilibrium(set, level, velocity.at(cell)), 0));
      },
    },
    ...(start === 'smooth' && fractions.length ? [softenFills(context, fractions)] : []),
    // Its pressure is that of a uniform density, which would do more harm than good across a jump.
    ...(start === 'smooth' && !flow.inertia ? [smoothStart(context, flow)] : []),
    {
      // The velocity counts half of the force, so the populations must start without that half.
      name: 'half-force',
      kind: 'cell',
      phase: 'start',
      reads: [populations, force, ...inertia.fields],
      writes: [populations],
      kernel(cell) {
        const f = cell.read(populations);
        cell.write(
          populations,
          minus(
            f,
            scale(
              math`0.5 / ${inertia.density(cell)}`,
              set.join(forcing(set, set.firstMoment(f), cell.read(force)), 0),
            ),
          ),
        );
      },
    },
  ];
}
