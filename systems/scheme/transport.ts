import { coverage, dot, forEachCellNear, less, populationScheme, select } from '../../src/plugin/index.js';
import type { Context, Entity, Field, Offset, PopulationScheme, Scalar, System } from '../../src/plugin/index.js';
import { hasSolids } from '../boundary/patches.js';
import { regionOf } from '../flow/entities.js';
import { openness } from '../projection/openness.js';
import { LatticeScheme } from './component.js';

function paintInitial(context: Context, entity: Entity, name: string, datum: Field<Scalar>): System {
  const { world, grid } = context;
  return {
    name: `${name}-initial`,
    kind: 'host',
    phase: 'initialize',
    writes: [datum],
    async run(host) {
      const [values] = await host.write(datum);
      const shape = await regionOf(context, entity);
      const { initial } = world.get(entity, LatticeScheme)!;
      const valueAt = initial.sampler();
      forEachCellNear(grid, shape, 1, (index, center) => {
        const share = coverage(shape, center);
        if (share) values[index] = share * valueAt(center);
        if (!Number.isFinite(values[index]))
          context.fail(initial, `it is ${values[index]} in the cell at [${center.join(', ')}]. Correct the formula.`);
      });
    },
  };
}

/** Each velocity's opposite, if the scene has walls at which the scheme must bounce back. */
function oppositesAtWalls(
  context: Context,
  description: object,
  { velocities }: PopulationScheme,
): number[] | undefined {
  const { periodic } = context.grid;
  if (!hasSolids(context) && velocities.every((c) => c.every((value, axis) => !value || periodic[axis])))
    return undefined;
  const opposites = velocities.map((c) =>
    velocities.findIndex((other) => other.every((value, axis) => value === -c[axis])),
  );
  const lone = opposites.findIndex((opposite, direction) => opposites[opposite] !== direction);
  if (lone < 0) return opposites;
  return context.fail(
    description,
    `[${velocities[lone].join(', ')}] has no opposite of its own, so it cannot bounce back at a wall. Add one, or make the domain periodic and free of solids.`,
    'velocities',
  );
}

/** Algorithm 1 of Bellotti (2024), for any velocities. Every boundary is a wall that the scalar does not cross. */
export function transportScalar(context: Context, entity: Entity): System[] {
  const { world, grid } = context;
  const description = world.get(entity, LatticeScheme)!;
  const scheme = populationScheme(description);
  const { velocities, collision, conserved, start, stability } = scheme;
  if (velocities[0].length > grid.dimensions)
    context.fail(description, 'they have three entries, but the domain is 2D. Give it a third size.', 'velocities');
  if (!stability.stable)
    context.warn(description, `the scheme is unstable: ${stability.cause}. See what "meniscus analyze" says of it.`);

  const name = `scalar.${world.nameOf(entity)}`;
  const datum = world.field({ name: `${name} at the start`, shape: 'scalar', lifetime: 'derived' });
  const populations = world.field({ name: `${name} populations`, shape: velocities.length, outside: 'kept' });
  const opposites = oppositesAtWalls(context, description, scheme);
  const walls = opposites && { opposites, ...openness(context, name) };
  const upwind = (shift: Offset): Offset => grid.size.map((_, axis) => 0 - (shift[axis] ?? 0));
  context.addField({ name, shape: 'scalar', kind: 'number', value: (cell) => dot(conserved, cell.read(populations)) });
  return [
    ...(walls ? [walls.layout] : []),
    paintInitial(context, entity, name, datum),
    {
      name: `${name}-start`,
      kind: 'cell',
      phase: 'initialize',
      reads: [datum],
      writes: [populations],
      kernel: (cell) =>
        cell.write(
          populations,
          start.map((terms) =>
            dot(
              terms.map(({ weight }) => weight),
              terms.map(({ shift }) => cell.read(datum, upwind(shift))),
            ),
          ),
        ),
    },
    {
      name: `${name}-collision`,
      kind: 'cell',
      phase: 'advect',
      reads: [populations],
      writes: [populations],
      kernel(cell) {
        const f = cell.read(populations);
        cell.write(
          populations,
          collision.map((row) => dot(row, f)),
        );
      },
    },
    {
      name: `${name}-streaming`,
      kind: 'cell',
      phase: 'advect',
      after: [`${name}-collision`],
      reads: [populations, ...(walls ? [walls.open] : [])],
      writes: [populations],
      kernel(cell) {
        const arrivals = velocities.map((c, direction) => {
          const streamed = cell.read(populations, upwind(c))[direction];
          if (!walls) return streamed;
          const bounced = cell.read(populations)[walls.opposites[direction]];
          return select(less(0, cell.read(walls.open, upwind(c))), streamed, bounced);
        });
        cell.write(populations, arrivals);
      },
    },
  ];
}
