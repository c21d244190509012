import { Fill, Fluid, FluidStores, LatticeFlow, Region } from '../../components/index.js';
import type { FluidStore } from '../../components/index.js';
import { clamp, divide, math, Parameter, range, Reduction, sum } from '../../src/plugin/index.js';
import type { Context, Entity, Host, Point, Row, Scalar, System, World } from '../../src/plugin/index.js';
import { ImmersedBoundary } from '../ibm/index.js';
import { onGrain } from '../recolor/index.js';
import type { Setting } from './setting.js';
import { columnsOn } from './tables.js';

/**
 * The fluid inside a membrane and that outside, if it starts as the border of its own fill all round. One that lies partly
 * in another fluid, or that a later fill paints over, has no such pair.
 */
export async function sidesOf(context: Context, entity: Entity, points: readonly Point[]): Promise<string[]> {
  const { world } = context;
  const fills = world.query(Fill);
  if (!fills.includes(entity)) return [];
  const outside = points.map(() => world.all(Fluid)[0].name);
  for (const [order, other] of fills.entries()) {
    if (other === entity) continue;
    const description = world.get(other, Region);
    const shape = description && (await context.shape(description));
    // Two bodies that only touch do not cover each other.
    const covered = range(points.length).filter((point) => !shape || shape.distance(points[point]) < -1);
    if (covered.length && order > fills.indexOf(entity)) return [];
    for (const point of covered) outside[point] = world.get(other, Fill)!;
  }
  const sides = [...new Set([world.get(entity, Fill)!, ...outside])];
  return sides.length === 2 && new Set(outside).size === 1 ? sides : [];
}

export function storesOf(world: World): FluidStore[] {
  const shares = world.get(world.lattice, LatticeFlow)?.shares ?? [];
  return [
    ...shares.map(({ fluid, fraction, populations }) => ({
      fluid,
      fraction,
      holders: [populations],
      sign: 1 as const,
    })),
    ...(world.get(world.lattice, FluidStores) ?? []),
  ];
}

/** Each step's source, over the error of the fraction. Below ½, no cell can give more than it has. */
const rate = 0.3;

/**
 * Keeps a diffuse interface on the meshes that it starts on. Such an interface does not quite move with the fluid: where
 * its tail meets another, the two creep together. So each point takes fluid away where the fraction is above a level,
 * and adds some where it is below. That level is the one at which the sources sum to zero. All bodies share it, as the
 * fuller of two would otherwise drain the other.
 */
export function tieFills({ context, tables: { points, bodies }, roster }: Setting, store: FluidStore): System[] {
  const { world, grid } = context;
  const { fluid, fraction, holders, sign } = store;
  const name = `membrane-fill.${fluid}`;
  const [onPoints, onBodies] = [points, bodies].map(({ list }) => columnsOn(world, list));
  // The fraction less ½, and how much of a source the cell takes. Both are zero in solids.
  const levels = world.field({ name: `${name} levels`, shape: 2, lifetime: 'derived' });
  const source = world.field({ name: `${name} source`, shape: 'scalar', lifetime: 'derived' });
  const [found, given] = [onPoints(`${name} levels`, 2), onPoints(`${name} source`, 'scalar')];
  const tied = onBodies(`${name} tied`, 'scalar');
  // A point that has passed an outlet has no fluid to hold.
  const areaOf = (row: Row): Scalar =>
    row
      .read(points.position)
      .reduce(
        (area, x, axis) =>
          grid.periodic[axis] ? area : math`${x} < 0 || ${x} > ${new Parameter(grid.size[axis])} ? 0 : ${area}`,
        math`${row.gather(tied, row.read(points.body))} * ${row.read(points.share)}`,
      );
  const [excess, capacity] = [new Reduction(), new Reduction()];
  const coupling = new ImmersedBoundary(context, name, points.position, 'four-point');
  const refresh = { kind: 'list', phase: 'refresh' } as const;
  let marked = -1;
  const mark = async (host: Host): Promise<void> => {
    (await host.write(tied))[0].set(roster.skins.map(({ sides }) => Number(sides.includes(fluid))));
    marked = roster.revision;
  };
  return [
    {
      name: `${name}-bodies`,
      kind: 'host',
      phase: 'refresh',
      after: ['membrane-roster'],
      writes: [tied],
      run: (host) => (marked === roster.revision ? undefined : mark(host)),
    },
    {
      name: `${name}-cells`,
      kind: 'cell',
      phase: 'refresh',
      reads: [fraction],
      writes: [levels],
      kernel(cell) {
        const share = clamp(cell.read(fraction), 0, 1);
        cell.write(levels, [math`${share} - 0.5`, math`4 * ${share} * (1 - ${share})`]);
      },
    },
    {
      ...refresh,
      name: `${name}-interpolation`,
      over: points.list,
      reads: [points.position, levels],
      writes: [found],
      kernel: (row: Row) => row.write(found, coupling.interpolate(row, levels, row.read(points.position))),
    },
    {
      ...refresh,
      name: `${name}-level`,
      over: points.list,
      before: [`${name}-source`],
      reads: [points.body, points.position, points.share, tied, found],
      kernel(row: Row) {
        const [height, uptake] = row.read(found);
        row.reduce(excess, math`${areaOf(row)} * ${uptake} * ${height}`);
        row.reduce(capacity, math`${areaOf(row)} * ${uptake}^2`);
      },
    },
    {
      ...refresh,
      name: `${name}-source`,
      over: points.list,
      reads: [points.body, points.position, points.share, tied, found],
      writes: [given],
      kernel(row: Row) {
        const [[height, uptake], level] = [row.read(found), math`${excess} / max(${capacity}, 1e-20)`];
        row.write(given, math`${rate} * ${areaOf(row)} * (${level} * ${uptake} - ${height})`);
      },
    },
    ...coupling.spreading([[given, source]]),
    {
      name,
      kind: 'cell',
      phase: 'prepare',
      reads: [source, levels, ...holders],
      writes: holders,
      kernel(cell) {
        const gain = onGrain(math`${sign} * ${cell.read(source)} * ${cell.read(levels)[1]}`);
        const held = holders.map((holder) => [cell.read(holder)].flat());
        // Several holders are several drops, and each gains as much as it is present.
        const weights = held.map(([value]) => math`max(${value}, 0) + 1e-15`);
        holders.forEach((holder, each) => {
          const part = holders.length > 1 ? divide(weights[each], sum(weights)) : 1;
          const values = held[each].with(0, math`${held[each][0]} + ${part} * ${gain}`);
          cell.write(holder, values.length > 1 ? values : values[0]);
        });
      },
    },
  ];
}
