import {
  Described,
  Face,
  faceNames,
  Inlet,
  Outlet,
  Patches,
  PressureDrop,
  Region,
  Wall,
} from '../../components/index.js';
import type { Patch, Side } from '../../components/index.js';
import type { Context, Entity } from '../../src/plugin/index.js';
import { checkFluidName } from '../flow/entities.js';
import { checkContactAngles } from '../wetting/angles.js';
import { checkSolids } from './labels.js';

const mostPatches = 2 ** 16 - 1;

export function sideOf(context: Context, entity: Entity): Side | undefined {
  const face = context.world.get(entity, Face);
  if (!face) return undefined;
  const axis = Math.floor(faceNames.indexOf(face) / 2);
  if (axis >= context.grid.dimensions)
    context.fail(context.world.get(entity, Described)!, 'a 2D domain has no z faces. Use x-, x+, y- or y+.', Face.name);
  return { axis, sign: face[1] === '+' ? 1 : -1 };
}

function checkWall(context: Context, wall: NonNullable<Patch['wall']>, side?: Side): void {
  const across = side && wall.velocity?.components[side.axis];
  if (across && (across.variesInSpace || across.variesInTime || across.value)) {
    context.fail(across, 'a wall on a face cannot move along its normal. Make this entry 0, or use an inlet.');
  }
  if (wall.slip && wall.velocity)
    context.fail(wall, 'a wall that slips drags no fluid along. Remove "slip" or "velocity".', 'velocity');
  checkContactAngles(context, wall);
}

function checkOpening(context: Context, { inlet, outlet, side }: Patch): void {
  const opening = (inlet ?? outlet)!;
  if (opening.fluid !== undefined) checkFluidName(context, opening.fluid, opening, 'fluid');
  if (inlet && !inlet.velocity === !inlet.flowRate)
    context.fail(inlet, 'an inlet takes either "velocity" or "flowRate". Give exactly one.');
  if (inlet?.profile === 'parabolic' && !side)
    context.fail(
      inlet,
      'only an inlet on a face has a cross-section. Remove the profile, or give a "face".',
      'profile',
    );
  if (outlet && !outlet.pressure && !side)
    context.fail(outlet, 'convective outflow needs a face. Give a "face" or a "pressure".');
}

function checkPressureDrops(context: Context): void {
  const { world, grid } = context;
  for (const entity of world.query(PressureDrop)) {
    const side = sideOf(context, entity);
    if (side && grid.periodic[side.axis] && !world.get(entity, Region)) continue;
    context.fail(
      world.get(entity, PressureDrop)!,
      'it acts across a whole periodic face. Give such a "face" and no shape, or use two outlets with pressures.',
    );
  }
}

/** Resolves the scene's boundaries, and refuses those that cannot be. */
export async function findPatches(context: Context): Promise<void> {
  const { world, grid } = context;
  const patches: Patch[] = [{ name: 'unclaimed faces', label: 1, wall: {} }];
  for (const entity of world.query(Described)) {
    const described = world.get(entity, Described)!;
    const [kind, rival] = [Wall, Inlet, Outlet].map(({ name }) => name).filter((name) => described[name]);
    if (!kind) continue;
    if (rival) context.fail(described, `an entity cannot be both ${kind} and ${rival}. Split it in two.`, rival);
    const [side, description] = [sideOf(context, entity), world.get(entity, Region)];
    if (!side && !description) context.fail(described, 'it has no place. Give the entity a "face" or a "shape".', kind);
    if (side && grid.periodic[side.axis]) {
      const face = world.get(entity, Face)!;
      context.fail(
        described,
        `${face} is periodic, so it cannot have this ${kind}. Remove ${face[0]} from domain.periodic, or choose another face.`,
        Face.name,
      );
    }
    if (patches.length === mostPatches)
      context.fail(described, `a scene may have ${mostPatches} boundaries. Join shapes with a union.`);
    const patch: Patch = {
      name: world.nameOf(entity),
      entity,
      label: patches.length + 1,
      side,
      shape: description && (await context.shape(description)),
      [kind]: described[kind],
    };
    if (patch.wall) checkWall(context, patch.wall, side);
    else checkOpening(context, patch);
    patches.push(patch);
  }
  const inlets = patches.flatMap(({ inlet }) => inlet ?? []);
  if (inlets.length === 1 && !patches.some(({ outlet }) => outlet)) {
    context.warn(inlets[0], 'what enters here has no way out, so the pressure will rise without end. Add an outlet.');
  }
  checkPressureDrops(context);
  world.set(world.lattice, Patches, patches);
  checkSolids(context, 'set-up');
}
