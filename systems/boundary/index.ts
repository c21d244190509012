import type { LatticeFlowData, Patch } from '../../components/index.js';
import { dot, math } from '../../src/plugin/index.js';
import type { Context, System } from '../../src/plugin/index.js';
import { faceCells } from './face-cells.js';
import { Links } from './links.js';
import { patchesOf } from './patches.js';

/** Halfway bounce-back: what streamed into a wall returns to the cell that it left. */
function bounceBack(context: Context, { set, populations, shares }: LatticeFlowData): System[] {
  const links = new Links(context, 'wall links', set);
  const fields = [populations, ...shares.map((share) => share.populations)];
  const labels = patchesOf(context).map(({ label }) => label);
  return [
    {
      name: 'find-links',
      kind: 'host',
      phase: 'layout',
      after: ['label-cells'],
      writes: [links.rows],
      run: (host) => links.find(host, labels),
    },
    {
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
    },
  ];
}

/** Ladd's (1994) momentum term, on every link that crosses the face, corners included: each cell then keeps its mass. */
function movingFace(
  context: Context,
  { set, populations, shares }: LatticeFlowData,
  patch: Patch,
  after: string,
): System[] {
  const { list, cell, position, layout } = faceCells(context, patch);
  const { axis, sign } = patch.side!;
  const fields = [populations, ...shares.map((share) => share.populations)];
  const motion: System = {
    name: `moving-wall.${patch.name}`,
    kind: 'list',
    phase: 'boundary',
    over: list,
    after: [after],
    reads: [cell, position, ...fields, ...shares.map(({ fraction }) => fraction)],
    writes: fields,
    kernel(row) {
      const [at, velocity] = [row.read(cell), patch.wall!.velocity!.at(row.read(position)).with(axis, 0)];
      const weights = [1, ...shares.map(({ fraction }) => row.gather(fraction, at))];
      for (const { c, w, index } of set.directions.filter((direction) => direction.c[axis] === -sign)) {
        fields.forEach((field, each) => {
          row.scatterComponent(
            field,
            at,
            index,
            math`${row.gatherComponent(field, at, index)} + ${weights[each]} * ${6 * w} * ${dot(c, velocity)}`,
          );
        });
      }
    },
  };
  return [layout, motion];
}

export function latticeBoundaries(context: Context, flow: LatticeFlowData): System[] {
  const systems = bounceBack(context, flow);
  for (const patch of patchesOf(context))
    if (patch.side && patch.wall?.velocity) systems.push(...movingFace(context, flow, patch, systems.at(-1)!.name));
  return systems;
}
