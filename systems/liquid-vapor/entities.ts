import { Described, Face, InitialDensity, InitialTemperature } from '../../components/index.js';
import type { Context, Quantity } from '../../src/plugin/index.js';
import { patchesOf } from '../boundary/patches.js';

/** Those of the start, then those of walls and inlets. */
export const temperaturesOf = (context: Context): Quantity[] => [
  ...context.world.all(InitialTemperature),
  ...patchesOf(context).flatMap(({ wall, inlet }) => (wall ?? inlet)?.temperature ?? []),
];

/** Refuses a starting value on a boundary, where it would do nothing. */
export function checkStartingValues(context: Context): void {
  const { world } = context;
  const boundaries = patchesOf(context).map(({ entity }) => entity);
  for (const component of [InitialTemperature, InitialDensity]) {
    const misplaced = world.query(component).find((entity) => world.get(entity, Face) ?? boundaries.includes(entity));
    if (misplaced === undefined) continue;
    context.fail(
      world.get(misplaced, Described)!,
      'it sets the start of a region of fluid, and this is a boundary. To heat one, write wall: { temperature: … }.',
      component.name,
    );
  }
}

/** Refuses what the model has left unused. */
export function checkModelHasUsed(context: Context): void {
  const has = (name: string): boolean => context.systems.some((system) => system.name === name);
  const [[temperature], [density]] = [temperaturesOf(context), context.world.all(InitialDensity)];
  if (temperature && !context.fields.has('temperature'))
    context.fail(temperature, 'this model has no heat. Remove the temperatures, or choose thermal-van-der-waals.');
  if (density && !has(`starting-${InitialDensity.name}`))
    context.fail(
      density,
      'this model has fixed densities. Use a "fill", or choose shan-chen or thermal-van-der-waals.',
    );
}
