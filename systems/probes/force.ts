import { inertiaOf, LatticeFlow, Region } from '../../components/index.js';
import {
  add,
  cross,
  defineProbe,
  evaluate,
  math,
  plus,
  quote,
  range,
  Reduction,
  scale,
  suggest,
  vector,
  z,
} from '../../src/plugin/index.js';
import { forEachCrossing } from '../boundary/crossings.js';
import { patchesOf } from '../boundary/patches.js';
import { Table } from '../boundary/table.js';
import { backgroundGradient } from '../flow/background.js';
import { elasticPull } from '../rheology/elastic.js';

/** By the momentum that the links exchange with the wall (Ladd 1994). */
export const force = defineProbe({
  type: 'force',
  summary: 'The force and torque of the fluid on a wall. In 2D they are per unit of depth.',
  options: {
    entity: z.string(),
    center: vector('length')
      .optional()
      .describe('Of the torque: the middle of the shape, or of the domain, unless given.'),
  },
  async create(options, context) {
    const { world, grid, units } = context;
    const walls = patchesOf(context).filter(({ wall, entity }) => wall && entity !== undefined);
    const patch = walls.find(({ name }) => name === options.entity);
    if (!patch)
      return context.fail(
        options,
        `there is no wall ${quote(options.entity)}. ${suggest(
          options.entity,
          walls.map(({ name }) => name),
        )}`,
        'entity',
      );
    const flow = world.get(world.lattice, LatticeFlow);
    if (!flow)
      return context.fail(
        options,
        'the force on a wall needs a lattice Boltzmann model. Choose single-phase or color-gradient.',
      );

    const bounds = patch.side
      ? undefined
      : (await context.shape(world.get(patch.entity!, Region)!, { wrap: false })).bounds;
    const center =
      options.center?.numbers ??
      grid.size.map((side, axis) => (bounds ? bounds.min[axis] + bounds.max[axis] : side) / 2);
    const nearestImage = (value: number, axis: number): number =>
      value - (grid.periodic[axis] ? grid.size[axis] * Math.round(value / grid.size[axis]) : 0);
    const name = `force.${patch.name}.${world.domains.filter((domain) => domain.name.startsWith(`force.${patch.name}.`)).length}`;
    const vectors = { reals: grid.dimensions };
    const table = new Table(
      context,
      name,
      {
        cell: 'integer',
        neighbor: 'integer',
        outward: 'integer',
        inward: 'integer',
        w: 'real',
        c: vectors,
        arm: vectors,
      },
      (addRow) =>
        forEachCrossing(context, flow.set, patch, ({ cell, direction: { c, w, index, opposite }, point }) => {
          addRow({
            cell,
            neighbor: cell + grid.distance(c),
            outward: index,
            inward: opposite,
            w,
            c,
            arm: point.map((value, axis) => nearestImage(value - center[axis], axis)),
          });
        }),
    );
    // Summed in every step and kept as state, since what left through the links is in no checkpoint.
    const totals = range(grid.dimensions === 2 ? 3 : 6).map(() => new Reduction());
    totals.forEach((total, index) => world.variables.set(`${name}.${index}`, total));
    const elastic = elasticPull(context, patch);
    context.addSystem(table.layout, {
      name,
      kind: 'list',
      phase: 'advect',
      over: table.list,
      reads: [...table.fields, flow.populations, ...inertiaOf(flow).fields, ...elastic.reads],
      kernel(row) {
        const { cell, neighbor, outward, inward, w, c, arm } = table.read(row);
        const here = row.cell(grid, cell);
        const [density, stiffness] = [inertiaOf(flow).density(here), inertiaOf(flow).stiffness(here)];
        const exchanged = add(
          row.gatherComponent(flow.populations, neighbor, outward),
          row.gatherComponent(flow.populations, cell, inward),
        );
        const carried = scale(math`${density} * ${exchanged} + 2 * ${w} * (${density} - ${stiffness})`, c);
        const push = plus(carried, elastic.at(here, c, w));
        [...push, ...cross(arm, push)].forEach((value, index) => row.reduce(totals[index], value));
      },
    });

    let volume: number | undefined;
    const solidVolume = (): number => {
      let count = 0;
      if (!patch.side) grid.forEachCell((index) => (count += Number(grid.labels![index] === patch.label)));
      return grid.ranks.total([count])[0];
    };
    return async () => {
      const lift = backgroundGradient(context).map((gradient) => -evaluate(gradient) * (volume ??= solidVolume()));
      const torque = totals.slice(grid.dimensions).map(({ value }) => value * units.scale('energy'));
      return {
        force: lift.map((part, axis) => (totals[axis].value + part) * units.scale('force')),
        torque: torque.length > 1 ? torque : torque[0],
      };
    };
  },
});
