import type { LatticeFlowData } from '../../components/index.js';
import type { Context, System } from '../../src/plugin/index.js';
import { bounceBack } from './bounce-back.js';
import { inlet } from './inlet.js';
import { outlet } from './outlet.js';
import { patchesOf, solidsOf } from './patches.js';
import { curvedWalls, movingFace, slipFace } from './walls.js';

/** Makes each system of the boundary phase follow the one before, as they all write the populations. */
export function inSequence(systems: readonly System[]): System[] {
  return systems.map((system, index) => {
    const previous = systems.slice(0, index).findLast(({ phase }) => phase === 'boundary');
    return system.phase === 'boundary' && previous ? { ...system, after: [previous.name] } : system;
  });
}

/** Every link bounces back, which seals any corner. Each patch then corrects its own, outlets last as they copy. */
export function latticeBoundaries(
  context: Context,
  flow: LatticeFlowData,
  drain = outlet,
  afterWalls: readonly System[] = [],
): System[] {
  const patches = patchesOf(context);
  const solids = solidsOf(context).filter(({ wall }) => wall);
  const sliding = solids.filter(({ wall }) => wall!.velocity || wall!.slip);
  const curved = solids.filter((patch) => !sliding.includes(patch) && !patch.shape.voxels && !flow.shares.length);
  return inSequence([
    ...bounceBack(
      context,
      flow,
      patches.map(({ label }) => label),
    ),
    ...patches.flatMap((patch) => (patch.side && patch.wall?.slip ? slipFace(context, flow, patch) : [])),
    ...patches.flatMap((patch) => (patch.side && patch.wall?.velocity ? movingFace(context, flow, patch) : [])),
    ...(curved.length ? curvedWalls(context, flow, curved, 'curved-walls') : []),
    ...sliding.flatMap((patch) => curvedWalls(context, flow, [patch], `sliding-wall.${patch.name}`)),
    ...patches.flatMap((patch) => (patch.inlet ? inlet(context, flow, patch) : [])),
    ...afterWalls,
    ...patches.flatMap((patch) => (patch.outlet ? drain(context, flow, patch) : [])),
  ]);
}
