import { Described, Face, Fill, Membrane, Region, Tracked, Wall } from '../../components/index.js';
import { quote } from '../../src/plugin/index.js';
import type { Context, Entity } from '../../src/plugin/index.js';
import { statedTension } from '../flow/entities.js';
import { meanOf } from '../host/vectors.js';
import { sidesOf, storesOf } from './fills.js';
import { Skin } from './material.js';
import { meshShape } from './mesh/index.js';
import { measureSolid, spacingOf } from './mesh/surface.js';

/** Beyond this many cells between points, fluid passes between them. */
const widestSpacing = 2;

/** Meshes an entity's membrane, and refuses one that cannot be. */
export async function growSkin(context: Context, entity: Entity, serial: number): Promise<Skin> {
  const { world, grid } = context;
  const described = world.get(entity, Described)!;
  const [data, description] = [world.get(entity, Membrane)!, world.get(entity, Region)];
  if (!description) return context.fail(data, 'it has nothing to lie on. Give the entity a "shape".');
  const fixed = [Face, Wall].find(({ name }) => described[name] !== undefined);
  if (fixed)
    context.fail(described, `a membrane moves with the fluid. Remove "${fixed.name}", or the membrane.`, fixed.name);
  if (data.law && grid.dimensions === 2)
    context.fail(data, 'in 2D a membrane is a ring of springs, with no other law. Remove this key.', 'law');
  if (data.dilation && data.law !== 'skalak')
    context.fail(data.dilation, 'only Skalak\'s law has it. Write "law: skalak" in a 3D scene, or remove this key.');

  const { points, elements } = await meshShape(context, description, data.points?.value);
  const outside = grid.size.findIndex(
    (side, axis) => !grid.periodic[axis] && points.some((point) => point[axis] < 0 || point[axis] > side),
  );
  if (outside >= 0)
    context.fail(
      description,
      `the membrane reaches beyond the domain along ${'xyz'[outside]}. Move it in, or make it smaller.`,
    );
  const center = meanOf(points);
  const wrapped = grid.wrap(center);
  const surface = {
    points: points.map((point) => point.map((value, axis) => value + (wrapped[axis] - center[axis]))),
    elements,
  };
  const { area, volume } = measureSolid(surface);
  if (!(volume >= 1))
    context.fail(description, 'the membrane encloses less than one cell. Make it larger, or the cells smaller.');
  const spacing = spacingOf(area, points.length, grid.dimensions);
  if (spacing > widestSpacing)
    context.warn(
      data.points,
      `the points lie ${spacing.toPrecision(2)} cells apart, so fluid leaks between them. Use more.`,
    );
  const filled = world.get(entity, Fill) !== undefined;
  const sides = await sidesOf(context, entity, surface.points);
  const tension = sides.length ? statedTension(context, sides[0], sides[1]) : undefined;
  const skin = { serial, name: world.nameOf(entity), data, surface, area, volume, spacing, filled, sides, tension };
  world.set(entity, Skin, skin);
  return skin;
}

export function checkKernel(context: Context, { data }: Skin, kernel: string): void {
  if ((data.kernel ?? kernel) !== kernel)
    context.fail(
      data,
      `all membranes share one kernel, and the others have ${quote(kernel)}. Give the same.`,
      'kernel',
    );
}

export function warnOfLooseFills(context: Context): void {
  const { world } = context;
  const instead = 'If only the viscosity differs inside, give the membrane a "viscosity" instead.';
  const parting = world.query(Skin).filter((entity) => world.get(entity, Skin)!.sides.length);
  // A tracked front needs no store: it moves with the fluid, as the mesh does.
  const held = (entity: Entity): boolean =>
    world.get(entity, Tracked) !== undefined ||
    storesOf(world).some(({ fluid }) => world.get(entity, Skin)!.sides.includes(fluid));
  const loose = parting.find((entity) => !held(entity));
  if (loose !== undefined)
    context.warn(
      world.get(loose, Membrane),
      `this model cannot hold a fill inside its membrane. Choose another. ${instead}`,
    );
  if (storesOf(world).some(({ holders }) => holders.length > 1)) return;
  const drops = world.query(Fill, Region).filter((entity) => !world.get(entity, Skin));
  for (const drop of drops) {
    const alike = parting.find((entity) => world.get(entity, Fill) === world.get(drop, Fill));
    if (alike !== undefined)
      return context.warn(
        world.get(alike, Membrane),
        `${quote(world.nameOf(drop))} is a free drop of the same fluid, and joins the fill if it touches the membrane. ${instead}`,
      );
  }
}
