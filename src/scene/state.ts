import type { Engine } from '../engine/engine.js';
import { Grid, InputError, quote } from '../engine/index.js';
import type { Field, Numbers, World } from '../engine/index.js';
import type { Parameters } from '../units/parameters.js';
import { readField, writeField } from './state-rows.js';

export const numberTypes = { f32: Float32Array, f64: Float64Array, i32: Int32Array } as const;

/** One `state` field. Its numbers follow one another component by component, x fastest, with no padding. */
export interface StateArray {
  readonly domain: string;
  readonly field: string;
  readonly type: keyof typeof numberTypes;
  readonly components: number;
  /** Cells along each axis, or the rows of a list. */
  readonly size: readonly number[];
  /** Layers of ghost cells on every side. Only a field whose ghosts are `kept` has any. */
  readonly margin: number;
}

/** All of a world's state but the numbers in its arrays. */
export interface Inventory {
  readonly step: number;
  readonly variables: readonly (readonly [string, number])[];
  /** The params that can be set during a run, in the scene's units. */
  readonly parameters: readonly (readonly [string, number])[];
  readonly arrays: readonly StateArray[];
}

/** Fills `target` with a saved array's numbers, from the one at `first` on. */
export type ArraySource = (array: StateArray, first: number, target: Numbers) => void | Promise<void>;

export interface State {
  readonly inventory: Inventory;
  readonly source: ArraySource;
}

export const lengthOf = ({ components, size, margin }: StateArray): number =>
  size.reduce((product, side) => product * (side + 2 * margin), components);

const stateFields = (world: World): Field[] => world.fields.filter(({ lifetime }) => lifetime === 'state');
const labelOf = ({ domain, field }: StateArray): string => `${quote(field)} on ${quote(domain)}`;
const fieldFor = (world: World, array: StateArray): Field | undefined =>
  stateFields(world).find(({ name, domain }) => name === array.field && domain.name === array.domain);

function describe({ name, domain, type, components, definition }: Field, { precision }: World): StateArray {
  const onGrid = domain instanceof Grid;
  return {
    domain: domain.name,
    field: name,
    type: type === 'integer' ? 'i32' : precision,
    components,
    size: onGrid ? domain.size : [domain.size.value],
    margin: onGrid && definition.outside === 'kept' ? domain.halo : 0,
  };
}

export function takeInventory({ plan: { world } }: Engine, parameters: Parameters): Inventory {
  return {
    step: world.time.value,
    variables: [...world.variables].map(([name, { value }]) => [name, value]),
    parameters: parameters.list().flatMap(({ name, value, live }) => (live ? [[name, value] as const] : [])),
    arrays: stateFields(world).map((field) => describe(field, world)),
  };
}

/** An array of the present inventory. Each piece holds until the next is asked for. */
export const readArray = ({ plan: { world }, host }: Engine, array: StateArray): AsyncGenerator<Numbers> =>
  readField(world, host, fieldFor(world, array)!, array.margin);

function misfit(world: World, saved: StateArray): string | undefined {
  const field = fieldFor(world, saved);
  if (!field) return `it holds ${labelOf(saved)}, which the scene does not have`;
  const onGrid = field.domain instanceof Grid;
  const form = ({ components, type, size, margin }: StateArray): string =>
    `${components} × ${type} in ${!onGrid && size.length === 1 && !margin ? 'each row' : `${size.join(' × ')} cells`}`;
  const [found, wanted] = [form(saved), form(describe(field, world))];
  return found === wanted ? undefined : `${labelOf(saved)} has ${found}, and the scene needs ${wanted}`;
}

/** Writes a saved state into an engine with the same fields, which must then be refreshed. */
export async function restoreState(
  engine: Engine,
  parameters: Parameters,
  { inventory, source }: State,
): Promise<void> {
  const { world } = engine.plan;
  const { arrays } = inventory;
  const lacking = stateFields(world).filter((field) => !arrays.some((array) => fieldFor(world, array) === field));
  const problems = [
    ...arrays.flatMap((array) => misfit(world, array) ?? []),
    ...lacking.map((field) => `it lacks ${labelOf(describe(field, world))}`),
  ];
  if (problems.length) {
    throw new InputError(
      `The saved state does not fit the scene: ${problems.join('; ')}. Use the scene and plug-ins that it came from.`,
    );
  }
  world.time.value = inventory.step;
  for (const [name, value] of inventory.variables) world.variable(name).value = value;
  const saved = new Map(inventory.parameters);
  for (const { name, value, live } of parameters.list())
    if (live && saved.has(name) && saved.get(name) !== value) parameters.set(name, saved.get(name)!);
  for (const array of arrays)
    await writeField(world, engine.host, fieldFor(world, array)!, array, (first, target) =>
      source(array, first, target),
    );
}
