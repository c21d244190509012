import { determinant } from 'ml-matrix';
import { defineProbe, quote, range, suggest, z } from '../../src/plugin/index.js';
import type { Component, Context, Host, Point, Reading } from '../../src/plugin/index.js';
import { difference, inner, meanOf, vectorProduct } from '../host/vectors.js';
import { deformationOf } from '../probes/drops.js';
import { skinsOf } from './material.js';
import { measureSolid } from './mesh/surface.js';
import { energyKernel, zeroing } from './potential.js';
import type { Potential } from './potential.js';
import type { Roster } from './roster.js';
import type { Tables } from './tables.js';

export interface Assembly {
  readonly tables: Tables;
  readonly roster: Roster;
  /** Each body's, in lattice units. */
  energies(host: Host): Promise<number[]>;
}

/** On the lattice's entity. */
export const Assembly: Component<Assembly> = { name: 'membrane assembly' };

export function energyMeter(roster: Roster, potentials: readonly Potential[]): Assembly['energies'] {
  const carriers = [...new Set(potentials.map(({ on }) => on))];
  const task = carriers.flatMap((carrier) => [
    zeroing('membrane-energy', carrier.energy),
    ...potentials.filter(({ on }) => on === carrier).map(energyKernel),
  ]);
  return async (host) => {
    await host.run(task);
    const totals = roster.skins.map(() => 0);
    for (const { body, energy } of carriers) {
      const [[owners], [values]] = [await host.read(body), await host.read(energy)];
      values.forEach((value, row) => (totals[owners[row]] += value));
    }
    return totals;
  };
}

/** How fast the points circle, in the frame in which their ellipsoid is a sphere. It is exact for steady tank-treading. */
function treadingRate(points: readonly Point[], velocities: readonly Point[]): number {
  const centered = (vectors: readonly Point[]): Point[] => {
    const mean = meanOf(vectors);
    return vectors.map((vector) => [...difference(vector, mean), 0].slice(0, 3));
  };
  const [arms, relative] = [centered(points), centered(velocities)];
  const spin = meanOf(arms.map((arm, point) => vectorProduct(arm, relative[point])));
  const spread = range(3).map((axis) => meanOf(arms.map((arm) => arm.map((value) => value * arm[axis]))));
  if (points[0].length === 2) spread[2][2] = 1;
  return (
    Math.sqrt(
      inner(
        spin,
        spread.map((row) => inner(row, spin)),
      ) / determinant(spread),
    ) / 2
  );
}

type Measured = { readonly [name: string]: Reading };

async function measureBody(
  { grid, units }: Context,
  assembly: Assembly,
  host: Host,
  body: number,
  energy: number,
): Promise<Measured> {
  const { roster, tables } = assembly;
  const { name, surface, volume: initialVolume } = roster.skins[body];
  const axes = grid.dimensions;
  const vectors = (values: Float64Array): Point[] =>
    surface.points.map((_, point) => [...values.subarray(point * axes, (point + 1) * axes)]);
  const points = vectors(await roster.read(host, tables.points.position, name));
  const velocities = vectors(await roster.read(host, tables.points.velocity, name));
  const { area, volume, centroid, spread } = measureSolid({ points, elements: surface.elements });
  const period = (2 * Math.PI * units.dt) / treadingRate(points, velocities);
  return {
    volume: volume * units.scale('volume'),
    volumeDrift: volume / initialVolume - 1,
    area: area * units.dx ** (axes - 1),
    centroid: grid.wrap(centroid).map((value) => value * units.dx),
    velocity: meanOf(velocities).map((value) => value * units.scale('velocity')),
    ...deformationOf(spread),
    period: Number.isFinite(period) ? period : null,
    energy: energy * units.scale('energy'),
  };
}

export const membraneProbe = defineProbe({
  type: 'membrane',
  summary:
    "The count of membranes; one's volume, area, centroid, velocity, deformation, tilt, tank-treading period and energy.",
  options: {
    entity: z.string().optional().describe('Without it: the first membrane, and the same for each under "bodies".'),
  },
  lists: ['bodies'],
  create(options, context) {
    const { world, grid } = context;
    const { entity } = options;
    const assembly =
      world.get(world.lattice, Assembly) ??
      context.fail(options, 'the scene has no membrane to measure. Give an entity a "membrane", or remove the probe.');
    const names = skinsOf(world).map(({ name }) => name);
    if (entity !== undefined && !names.includes(entity))
      context.fail(options, `there is no membrane ${quote(entity)}. ${suggest(entity, names)}`, 'entity');
    const nowhere = grid.size.map(() => null);
    const none = {
      ...{ volume: null, volumeDrift: null, area: null, centroid: nowhere, velocity: nowhere },
      ...{ deformation: null, tilt: null, period: null, energy: null },
    };
    return async (host) => {
      const { skins } = assembly.roster;
      const energies = await assembly.energies(host);
      const bodies: Measured[] = [];
      for (const [body, { name }] of skins.entries())
        if (name === (entity ?? name)) bodies.push(await measureBody(context, assembly, host, body, energies[body]));
      return { count: skins.length, ...(bodies[0] ?? none), ...(entity === undefined && { bodies }) };
    };
  },
});
