import type { LatticeFlowData, Patch } from '../../components/index.js';
import { dot, math } from '../../src/plugin/index.js';
import type { Context, System } from '../../src/plugin/index.js';
import { bounceBack } from './bounce-back.js';
import { faceCells } from './face-cells.js';
import { patchesOf } from './patches.js';

/** Ladd's (1994) momentum term, on every link that crosses the face, corners included: each cell then keeps its mass. */
function movingFace(context: Context, { set, populations, shares }: LatticeFlowData, patch: Patch): System[] {
  const { list, cell, position, layout } = faceCells(context, patch);
  const { axis, sign } = patch.side!;
  const fields = [populations, ...shares.map((share) => share.populations)];
  const motion: System = {
    name: `moving-wall.${patch.name}`,
    kind: 'list',
    phase: 'boundary',
    over: list,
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

/** Makes each system of the boundary phase follow the one before, as they all write the populations. */
function inSequence(systems: readonly System[]): System[] {
  return systems.map((system, index) => {
    const previous = systems.slice(0, index).findLast(({ phase }) => phase === 'boundary');
    return system.phase === 'boundary' && previous ? { ...system, after: [previous.name] } : system;
  });
}

export function latticeBoundaries(context: Context, flow: LatticeFlowData): System[] {
  const patches = patchesOf(context);
  return inSequence([
    ...bounceBack(
      context,
      flow,
      patches.map(({ label }) => label),
    ),
    ...patches.flatMap((patch) => (patch.side && patch.wall?.velocity ? movingFace(context, flow, patch) : [])),
  ]);
}
