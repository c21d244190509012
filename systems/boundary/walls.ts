import { Velocity } from '../../components/index.js';
import type { LatticeFlowData, Patch } from '../../components/index.js';
import { dot, math, minus, range, Reduction, scale, subtract, sum } from '../../src/plugin/index.js';
import type { Context, Row, Scalar, System, Vector } from '../../src/plugin/index.js';
import { along, forEachCellOf, forEachCrossing } from './crossings.js';
import { faceOwner, normalOf, onFace, patchesOf } from './patches.js';
import { addToPopulation, boundaryKernel, populationsOf } from './populations.js';
import { Table } from './table.js';

// Every link has been bounced back halfway already. These systems correct that.

/** Ladd's (1994) momentum term. All links of a cell take one velocity, so that the cell keeps its mass. */
export function movingFace(context: Context, flow: LatticeFlowData, patch: Patch): System[] {
  const { grid } = context;
  const { axis, sign } = patch.side!;
  const name = `moving-wall.${patch.name}`;
  const table = new Table(context, name, { cell: 'integer', point: { reals: grid.dimensions } }, (add) =>
    forEachCellOf(context, patch, (cell, coordinates) => add({ cell, point: onFace(grid, patch.side!, coordinates) })),
  );
  const motion = boundaryKernel(flow, name, table, (row) => {
    const { cell, point } = table.read(row);
    const velocity = patch.wall!.velocity!.at(point).with(axis, 0);
    const fractions = flow.shares.map(({ fraction }) => row.gather(fraction, cell));
    for (const { c, w, index } of flow.set.directions.filter((direction) => direction.c[axis] === -sign)) {
      const amount = math`${6 * w} * ${dot(c, velocity)}`;
      addToPopulation(row, flow, cell, index, amount, scale(amount, fractions));
    }
  });
  return [table.layout, motion];
}

/** Mirror reflection, for links that leave and return through faces that slip. The others stay bounced back. */
export function slipFace(context: Context, flow: LatticeFlowData, patch: Patch): System[] {
  const { grid } = context;
  const { set } = flow;
  const name = `slip.${patch.name}`;
  const table = new Table(
    context,
    name,
    { from: 'integer', outward: 'integer', to: 'integer', inward: 'integer' },
    (add) =>
      forEachCrossing(context, set, patch, ({ cell, coordinates, direction }) => {
        const { c } = direction;
        const beyond = grid.wrap(along(coordinates, direction, 1));
        const crossed = range(grid.dimensions).filter((axis) => beyond[axis] < 0 || beyond[axis] >= grid.size[axis]);
        const arrival = beyond.map((value, axis) => (crossed.includes(axis) ? coordinates[axis] : value));
        const slips = (at: readonly number[]): boolean =>
          crossed.every((axis) => faceOwner(grid, patchesOf(context), { axis, sign: c[axis] }, at).wall?.slip);
        if (
          crossed[0] !== patch.side!.axis ||
          !grid.isOpen(grid.index(arrival)) ||
          !slips(coordinates) ||
          !slips(arrival)
        )
          return;
        const inward = set.directions.find((other) =>
          other.c.every((value, axis) => value === (crossed.includes(axis) ? -c[axis] : c[axis])),
        )!;
        add({ from: cell + grid.distance(c), outward: direction.index, to: grid.index(arrival), inward: inward.index });
      }),
  );
  const reflection = boundaryKernel(flow, name, table, (row) => {
    const { from, outward, to, inward } = table.read(row);
    for (const field of populationsOf(flow))
      row.scatterComponent(field, to, inward, row.gatherComponent(field, from, outward));
  });
  return [table.layout, reflection];
}

/**
 * Walls on shapes, by the central linear interpolation of Ginzburg and others (2008), which keeps TRT's steady flows
 * independent of the viscosity. A wall that slips moves with the fluid beside it. Such corrections do not conserve
 * mass by themselves, so what each fluid would gain is taken back evenly from the whole surface.
 */
export function curvedWalls(
  context: Context,
  flow: LatticeFlowData,
  patches: readonly Patch[],
  name: string,
): System[] {
  const { grid, world } = context;
  const { populations, shares } = flow;
  const { velocity, slip } = patches[0].wall!;
  const vectors = { reals: grid.dimensions };
  const columns = {
    cell: 'integer',
    behind: 'integer',
    outward: 'integer',
    inward: 'integer',
    w: 'real',
    lean: 'real',
    c: vectors,
    point: vectors,
  } as const;
  const table = new Table(context, name, columns, (add) => {
    for (const patch of patches) {
      forEachCrossing(context, flow.set, patch, ({ cell, direction: { c, w, index, opposite }, share, point }) => {
        const behind = cell - grid.distance(c);
        // With several fluids, even the balanced leak would carry one of them from drop to drop.
        const interpolated = grid.isOpen(behind) && !slip && !shares.length;
        const lean = interpolated ? (1 - 2 * share) / (1 + 2 * share) : 0;
        if (!velocity && !slip && Math.abs(lean) < 1e-6) return;
        add({
          cell,
          behind,
          outward: index,
          inward: opposite,
          w,
          lean,
          c,
          point: slip ? normalOf(patch.shape!.distance, point) : point,
        });
      });
    }
  });
  const change = world.field({ name: 'change', shape: 'scalar', lifetime: 'derived' }, table.list);
  const fluidVelocity = slip ? [world.field(Velocity)] : [];
  const totals = range(shares.length + 1).map(() => ({ gain: new Reduction(), weight: new Reduction() }));
  const fractionsAt = (row: Row, cell: Scalar): Scalar[] => {
    const others = shares.map(({ fraction }) => math`clamp(${row.gather(fraction, cell)}, 0, 1)`);
    return [subtract(1, sum(others)), ...others];
  };
  const surfaceVelocity = (row: Row, cell: Scalar, pointOrNormal: Vector): Vector => {
    if (!slip) return velocity?.at(pointOrNormal) ?? pointOrNormal.map(() => 0);
    const u = row.gather(fluidVelocity[0], cell);
    return minus(u, scale(dot(u, pointOrNormal), pointOrNormal));
  };

  const measure = (row: Row): void => {
    const { cell, behind, outward, inward, w, lean, c, point } = table.read(row);
    const [arrived, left] = [
      row.gatherComponent(populations, cell, outward),
      row.gatherComponent(populations, behind, inward),
    ];
    const amount = math`(${lean} == 0 ? 0 : ${lean} * (${arrived} - ${left})) - 6 * ${w} * (1 + ${lean}) * ${dot(c, surfaceVelocity(row, cell, point))}`;
    row.write(change, amount);
    fractionsAt(row, cell).forEach((fraction, fluid) => {
      row.reduce(totals[fluid].gain, math`${fraction} * ${amount}`);
      row.reduce(totals[fluid].weight, math`${fraction} * ${w}`);
    });
  };
  const apply = (row: Row): void => {
    const { cell, inward, w } = table.read(row);
    const parts = fractionsAt(row, cell).map(
      (fraction, fluid) =>
        math`${fraction} * (${row.read(change)} - ${w} * (${totals[fluid].gain} / max(${totals[fluid].weight}, 1e-12)))`,
    );
    addToPopulation(row, flow, cell, inward, sum(parts), parts.slice(1));
  };
  return [
    table.layout,
    boundaryKernel(flow, name, table, measure, { reads: fluidVelocity, writes: [change] }),
    boundaryKernel(flow, `${name}.balance`, table, apply, { reads: [change] }),
  ];
}
