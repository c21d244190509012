import type { LatticeFlowData, Patch } from '../../components/index.js';
import { dot, math, scale } from '../../src/plugin/index.js';
import type { Context, System } from '../../src/plugin/index.js';
import { inner } from '../host/vectors.js';
import { along, forEachCrossing } from './crossings.js';
import type { Crossing } from './crossings.js';
import { normalOf, patchesOf } from './patches.js';
import { addToPopulation, boundaryKernel, upwindFractions } from './populations.js';
import { inletProfile } from './profile.js';
import { Table } from './table.js';

/** For each link, the speed where it crosses the inlet, relative to the others. */
function linkSpeeds(
  context: Context,
  patch: Patch,
  crossings: readonly Crossing[],
): { speeds: number[]; area?: number } {
  const { grid } = context;
  const { side, shape, inlet } = patch;
  if (!side) {
    const facing = ({ direction: { c }, point }: Crossing): number => -inner(normalOf(shape!.distance, point), c);
    return { speeds: crossings.map((crossing) => (inlet!.flowRate ? Math.max(facing(crossing), 1e-3) : 1)) };
  }
  const profile = inletProfile(context, patch);
  const speeds = crossings.map(({ cell, coordinates, direction }) => {
    const beside = profile.get(
      grid.index(grid.wrap(along(coordinates, direction, 1).with(side.axis, coordinates[side.axis]))),
    );
    if (beside !== undefined) return (profile.get(cell)! + beside) / 2;
    const rim = patchesOf(context)[grid.labels![cell + grid.distance(direction.c)] - 1];
    return inlet!.profile === 'uniform' || rim.wall?.slip ? profile.get(cell)! : 0;
  });
  return { speeds, area: profile.size };
}

/** Bounce-back from a surface that moves into the fluid. The links' flows add up to the stated one exactly. */
export function inlet(context: Context, flow: LatticeFlowData, patch: Patch): System[] {
  const { velocity, flowRate, fluid } = patch.inlet!;
  const name = `inlet.${patch.name}`;
  const vectors = { reals: context.grid.dimensions };
  const table = new Table(
    context,
    name,
    { cell: 'integer', inward: 'integer', weight: 'real', c: vectors, point: vectors },
    (add) => {
      const crossings: Crossing[] = [];
      forEachCrossing(context, flow.set, patch, (crossing) => crossings.push(crossing));
      if (!context.grid.ranks.any(crossings.length > 0))
        context.fail(patch.inlet!, 'solids block the whole inlet. Move them, or the inlet.');
      const { speeds, area } = linkSpeeds(context, patch, crossings);
      const total = context.grid.ranks.sum(crossings.map(({ direction }, link) => 6 * direction.w * speeds[link]));
      const factor = flowRate ? 1 / total : (area ?? total) / total;
      crossings.forEach(({ cell, direction: { c, w, opposite }, point }, link) =>
        add({ cell, inward: opposite, weight: 6 * w * speeds[link] * factor, c, point }),
      );
    },
  );
  const inject = boundaryKernel(flow, name, table, (row) => {
    const { cell, inward, weight, c, point } = table.read(row);
    const amount = flowRate ? math`${weight} * ${flowRate.lattice}` : math`-${weight} * ${dot(c, velocity!.at(point))}`;
    const inflow = velocity && patch.side ? math`${-patch.side.sign} * ${velocity.at(point)[patch.side.axis]}` : amount;
    addToPopulation(row, flow, cell, inward, amount, scale(amount, upwindFractions(row, flow, cell, inflow, fluid)));
  });
  return [table.layout, inject];
}
