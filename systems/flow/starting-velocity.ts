import { Fill, Fluid, InitialVelocity, Region } from '../../components/index.js';
import { coverage, forEachCellNear } from '../../src/plugin/index.js';
import type { Context, Field, Reader, System, Vector } from '../../src/plugin/index.js';
import { regionOf } from './entities.js';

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
        const shape = await regionOf(context, entity);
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
