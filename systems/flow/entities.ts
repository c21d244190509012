import { Described, Face, Fill, Fluid, InitialVelocity, Interface, Region } from '../../components/index.js';
import { quote, suggest } from '../../src/plugin/index.js';
import type { Context, Entity, Quantity, Shape } from '../../src/plugin/index.js';

export function checkFluidName(context: Context, name: string, subject: object, key: string): void {
  const names = context.world.all(Fluid).map((fluid) => fluid.name);
  if (!names.includes(name)) context.fail(subject, `there is no fluid ${quote(name)}. ${suggest(name, names)}`, key);
}

/** Refuses entities that would do nothing, or not what they seem to. */
export function checkEntities(context: Context): void {
  const { world } = context;
  for (const entity of world.query(Described)) {
    const described = world.get(entity, Described)!;
    if (Object.keys(described).every((key) => key === Face.name || key === Region.name)) {
      context.warn(
        described,
        'the entity has only a place, so it does nothing. Give it a fill, a wall or another component.',
      );
    }
    const fill = world.get(entity, Fill);
    if (fill !== undefined) checkFluidName(context, fill, described, Fill.name);
    const misplaced = [Fill, InitialVelocity].find(
      (component) => described[component.name] !== undefined && described[Face.name],
    );
    if (misplaced)
      context.fail(
        described,
        'it sets the start of a region, and a face has no volume. For a moving face, write wall: { velocity: … }.',
        misplaced.name,
      );
  }
}

export const statedTension = ({ world }: Context, first: string, second: string): Quantity | undefined =>
  world.all(Interface).find(({ between }) => between.includes(first) && between.includes(second))?.tension;

/** The tension between two fluids. A pair that the scene does not list has none, which draws a warning. */
export function tensionBetween(context: Context, first: string, second: string): Quantity | undefined {
  const tension = statedTension(context, first, second);
  if (!tension)
    context.warn(
      undefined,
      `${quote(first)} and ${quote(second)} have no entry under "interfaces", so no tension acts between them.`,
    );
  return tension;
}

/** The entity's shape, or everywhere if it has none. */
export async function regionOf(context: Context, entity: Entity): Promise<Shape> {
  const description = context.world.get(entity, Region);
  return description ? context.shape(description) : { distance: () => -Infinity };
}
