import { Fill, Fluid, Force, inertiaOf, InitialVelocity, Region } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { coverage, forEachCellNear, math, minus, range, scale, z } from '../../src/plugin/index.js';
import type { Context, Field, Point, Reader, System, Vector } from '../../src/plugin/index.js';
import { equilibrium, forcing } from '../collision/equilibrium.js';
import type { Mixture } from './mixture.js';
import { smoothStart } from './smooth-start.js';
import { softenFills } from './soften.js';

export const startOption = z
  .enum(['smooth', 'equilibrium'])
  .default('smooth')
  .describe('A smooth start has the pressure and the viscous stress that fit the initial velocity and forces.');

interface Coat {
  readonly distance: (point: Point) => number;
  /** Among the mixture's fields; −1 is the first fluid. */
  readonly chosen: number;
}

/** How much of a cell each fluid but the first has, by the last coat at each of many points in it. */
function sampleCoats(coats: readonly Coat[], center: Point, count: number): number[] {
  const side = center.length === 2 ? 16 : 6;
  const points = side ** center.length;
  const shares = range(count).fill(0);
  for (const code of range(points)) {
    const point = center.map((value, axis) => value + ((Math.floor(code / side ** axis) % side) + 0.5) / side - 0.5);
    const chosen = coats.findLast(({ distance }) => distance(point) < 0)?.chosen ?? -1;
    if (chosen >= 0) shares[chosen] += 1 / points;
  }
  return shares;
}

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
      const coats: Coat[] = [];
      // Where two more fluids meet inside a cell, blending them would leave some of the first in between.
      const contested = new Map<number, Point>();
      for (const entity of world.query(Fill)) {
        const description = world.get(entity, Region);
        const shape = description ? await context.shape(description) : { distance: () => -Infinity };
        const chosen = fluids.findIndex(({ name }) => name === world.get(entity, Fill)) - 1;
        coats.push({ distance: (point) => shape.distance(point), chosen });
        let covered = 0;
        forEachCellNear(grid, shape, 1, (index, center) => {
          const share = coverage(shape, center);
          covered += share;
          if (fields.length > 1 && share % 1 && fractions.some((values) => values[index] % 1))
            contested.set(index, [...center]);
          if (share)
            fractions.forEach((values, fluid) => (values[index] += share * (Number(fluid === chosen) - values[index])));
        });
        if (!grid.ranks.any(covered > 0))
          context.warn(description, 'the shape covers no cell, so it fills nothing. Check its position and units.');
      }
      for (const [index, center] of contested)
        sampleCoats(coats, center, fields.length).forEach((share, fluid) => (fractions[fluid][index] = share));
    },
  };
}

export interface StartingVelocity {
  readonly systems: readonly System[];
  readonly reads: readonly Field[];
  at(cell: Reader): Vector;
}

/** Across the edge of a softened fill, the log of the odds of its fraction falls this much in a cell. */
const softSlope = 1.45;
const softReach = 8;

/** The share of a cell's mass that belongs to a softened fill, whose density is this many times the first fluid's. */
function massShare(distance: number, density: number): number {
  return distance > softReach ? 0 : density / (density + Math.exp(softSlope * distance));
}

/**
 * The velocity that the scene starts with. It takes memory only if a shape is involved. `byMass` gives it to all the
 * mass of a softened fill: a heavy drop would otherwise lose the momentum of its interface's outer half.
 */
export function startingVelocity(context: Context, byMass = false): StartingVelocity {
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
        const fill = byMass ? world.all(Fluid).find(({ name }) => name === world.get(entity, Fill)) : undefined;
        forEachCellNear(grid, shape, fill ? softReach : 1, (index, center) => {
          const share = fill ? massShare(shape.distance(center), fill.density.number) : coverage(shape, center);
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
