import type { LatticeFlowData, Side } from '../../components/index.js';
import { add, range } from '../../src/plugin/index.js';
import type { Context, Direction, Field, List, Scalar, System } from '../../src/plugin/index.js';
import { Links } from './links.js';
import { hasSolids } from './patches.js';
import { populationsOf } from './populations.js';

/** From this many cells on, a side repays a kernel of its own, which is some four times as fast as one over links. */
const largeFace = 4096;

/** The cells that have a flat wall on one side: on a face, or on a solid. */
interface WholeFace {
  readonly side: Side;
  readonly crossing: readonly Direction[];
  readonly list: List;
  readonly cells: Field<Scalar>;
}

function largeFaces(context: Context, { set }: LatticeFlowData): WholeFace[] {
  const { world, grid } = context;
  const axes = range(grid.dimensions).filter(
    (axis) => (hasSolids(context) || !grid.periodic[axis]) && grid.cellCount / grid.size[axis] >= largeFace,
  );
  return axes.flatMap((axis) =>
    [-1, 1].map((sign) => {
      const list = world.createList(`${'xyz'[axis]}${sign > 0 ? '+' : '-'} wall cells`);
      const cells = world.field({ name: 'cell', shape: 'scalar', type: 'integer', lifetime: 'derived' }, list);
      return { side: { axis, sign }, crossing: set.directions.filter(({ c }) => c[axis] === sign), list, cells };
    }),
  );
}

/** Halfway bounce-back at the patches with these labels: what streamed into a wall returns to the cell that it left. */
export function bounceBack(context: Context, flow: LatticeFlowData, labels: readonly number[]): System[] {
  const { grid } = context;
  const links = new Links(context, 'wall links', flow.set);
  const faces = largeFaces(context, flow);
  const fields = populationsOf(flow);
  const layout: System = {
    name: 'find-links',
    kind: 'host',
    phase: 'layout',
    after: ['label-cells'],
    writes: [links.rows, ...faces.map(({ cells }) => cells)],
    async run(host) {
      const isWall = (cell: number): boolean => labels.includes(grid.labels![cell]);
      const steps = faces.map(({ crossing }) => crossing.map(({ c }) => grid.distance(c)));
      const isFlat = (cell: number, face: number): boolean => steps[face].every((step) => isWall(cell + step));
      for (const [face, { list, cells }] of faces.entries()) {
        const found: number[] = [];
        const [closed, [straight]] = [grid.labels!, steps[face]];
        grid.forEachRun((row, _, width) => {
          for (let cell = row; cell < row + width; cell++)
            if (closed[cell + straight] && !closed[cell] && isFlat(cell, face)) found.push(cell);
        });
        await host.resize(list, found.length);
        (await host.write(cells))[0].set(found);
      }
      await links.find(
        host,
        labels,
        (cell, { c }) => !faces.some(({ side }, face) => c[side.axis] === side.sign && isFlat(cell, face)),
      );
    },
  };
  const onFaces = faces.map(({ crossing, list, cells }): System => ({
    name: `bounce-back.${list.name.slice(0, 2)}`,
    kind: 'list',
    phase: 'boundary',
    over: list,
    reads: [cells, ...fields],
    writes: fields,
    kernel(row) {
      const cell = row.read(cells);
      for (const field of fields) {
        for (const { c, index, opposite } of crossing)
          row.scatterComponent(field, cell, opposite, row.gatherComponent(field, add(cell, grid.step(c)), index));
      }
    },
  }));
  const onLinks: System = {
    name: 'bounce-back',
    kind: 'list',
    phase: 'boundary',
    over: links.list,
    reads: [links.rows, ...fields],
    writes: fields,
    kernel(row) {
      const { cell, neighbor, outward, inward } = links.read(row);
      for (const field of fields)
        row.scatterComponent(field, cell, inward, row.gatherComponent(field, neighbor, outward));
    },
  };
  return [layout, ...onFaces, onLinks];
}
