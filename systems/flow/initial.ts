import { Fill, Force, InitialVelocity, Region } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { coverage, forEachCellNear, minus, scale, z } from '../../src/plugin/index.js';
import type { Context, Field, Reader, System, Vector } from '../../src/plugin/index.js';
import { equilibrium, forcing } from '../collision/equilibrium.js';
import type { Mixture } from './mixture.js';
import { smoothStart } from './smooth-start.js';
import { softenFills } from './soften.js';

export const startOption = z
  .enum(['smooth', 'equilibrium'])
  .default('smooth')
  .describe('A smooth start has the pressure and the viscous stress that fit the initial velocity and forces.');

/** Writes the mixture's fields with the share of each cell that the scene's fills cover. */
export function paintFills(context: Context, { fields, fluids }: Mixture): System {
  const { world, grid } = context;
  return {
    name: 'fill',
    kind: 'host',
    phase: 'initialize',
    writes: fields,
    async run(host) {
      const fractions = await Promise.all(fields.map(async (field) => (await host.write(field))[0]));
      for (const entity of world.query(Fill)) {
        const description = world.get(entity, Region);
        const shape = description ? await context.shape(description) : { distance: () => -Infinity };
        const chosen = fluids.findIndex(({ name }) => name === world.get(entity, Fill)) - 1;
        let covered = 0;
        forEachCellNear(grid, shape, 1, (index, center) => {
          const share = coverage(shape, center);
          covered += share;
          if (share)
            fractions.forEach((values, fluid) => (values[index] += share * (Number(fluid === chosen) - values[index])));
        });
        if (!covered)
          context.warn(description, 'the shape covers no cell, so it fills nothing. Check its position and units.');
      }
    },
  };
}

export interface StartingVelocity {
  readonly systems: readonly System[];
  readonly reads: readonly Field[];
  at(cell: Reader): Vector;
}

/** The velocity that the scene starts with. It takes memory only if a shape is involved. */
export function startingVelocity(context: Context): StartingVelocity {
  const { world, grid, units } = context;
  const entities = world.query(InitialVelocity);
  if (!entities.length || !world.get(entities.at(-1)!, Region)) {
    const velocity = entities.length ? world.get(entities.at(-1)!, InitialVelocity) : undefined;
    return { systems: [], reads: [], at: (cell) => velocity?.at(cell.position) ?? grid.size.map(() => 0) };
  }
  const field = world.field({ name: 'starting velocity', shape: 'vector', lifetime: 'derived' });
  const paint: System = {
    name: 'starting-velocity',
    kind: 'host',
    phase: 'initialize',
    writes: [field],
    async run(host) {
      const arrays = await host.write(field);
      const unit = units.scale('velocity');
      for (const entity of entities) {
        const description = world.get(entity, Region);
        const shape = description ? await context.shape(description) : { distance: () => -Infinity };
        const components = world.get(entity, InitialVelocity)!.components.map((component) => component.sampler());
        forEachCellNear(grid, shape, 1, (index, center) => {
          const share = coverage(shape, center);
          if (share)
            arrays.forEach(
              (values, axis) => (values[index] += share * (components[axis](center) / unit - values[index])),
            );
        });
      }
    },
  };
  return { systems: [paint], reads: [field], at: (cell) => cell.read(field) };
}

export function initializeFlow(
  context: Context,
  flow: LatticeFlowData,
  start: z.output<typeof startOption> = 'smooth',
): System[] {
  const { set, populations, shares } = flow;
  const fractions = shares.map(({ fraction }) => fraction);
  const velocity = startingVelocity(context);
  const force = context.world.field(Force);
  return [
    ...velocity.systems,
    {
      name: 'equilibrium',
      kind: 'cell',
      phase: 'initialize',
      reads: velocity.reads,
      writes: [populations],
      kernel: (cell) => cell.write(populations, set.join(equilibrium(set, 0, velocity.at(cell)), 0)),
    },
    ...(start === 'smooth' && fractions.length ? [softenFills(context, fractions)] : []),
    ...(start === 'smooth' ? [smoothStart(context, flow)] : []),
    {
      // The velocity counts half of the force, so the populations must start without that half.
      name: 'half-force',
      kind: 'cell',
      phase: 'start',
      reads: [populations, force],
      writes: [populations],
      kernel(cell) {
        const f = cell.read(populations);
        cell.write(populations, minus(f, scale(0.5, set.join(forcing(set, set.firstMoment(f), cell.read(force)), 0))));
      },
    },
  ];
}
