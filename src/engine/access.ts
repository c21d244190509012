import { Grid, List } from './domain.js';
import { quote, suggest, SystemError } from './errors.js';
import { Field } from './field.js';
import { changedBy } from './system.js';
import type { Access, System } from './system.js';

export type Use = 'reads' | 'writes' | 'adds';

/** The schedule is built from what systems declare, so they may touch nothing else. */
export function checkAccess(system: Access | undefined, use: Use, field: Field): void {
  if (!(field instanceof Field))
    throw new TypeError('it was given something that is not a field; get one from world.field()');
  if (!system) return;
  const declared = use === 'adds' ? changedBy(system) : (system[use] ?? []);
  if (!declared.includes(field)) {
    const verb = use === 'adds' ? 'adds to' : use;
    throw new SystemError(
      `System ${quote(system.name)} ${verb} ${quote(field.name)} without declaring it. Add the field to its "${use}".`,
    );
  }
}

const bodies = { cell: 'kernel', list: 'kernel', host: 'run' };

/** Catches in plain JavaScript what the types would catch. */
export function checkDefinition(system: System): void {
  if (typeof system?.name !== 'string') throw new SystemError('A system has no name. Give it a "name".');
  const refuse = (message: string): never => {
    throw new SystemError(`System ${quote(system.name)} ${message}`);
  };
  const kinds = Object.keys(bodies);
  if (!kinds.includes(system.kind))
    refuse(`has the unknown kind ${quote(system.kind)}. ${suggest(system.kind, kinds)}`);
  const body = bodies[system.kind];
  if (typeof Reflect.get(system, body) !== 'function')
    refuse(`is a ${system.kind} system, so it needs a function "${body}".`);
  if (system.kind === 'list' && !(system.over instanceof List))
    refuse('needs a list as "over". Use world.createList().');
  if (system.kind === 'cell' && system.over && !(system.over instanceof Grid))
    refuse('is a cell system, so "over" must be a grid. For a list, write kind: "list".');
  for (const use of ['reads', 'writes', 'adds'] as const) {
    const fields = system[use] ?? [];
    if (!Array.isArray(fields) || !fields.every((field) => field instanceof Field))
      refuse(`needs a list of fields as "${use}". Get each from world.field().`);
  }
  for (const side of ['before', 'after'] as const)
    if (!Array.isArray(system[side] ?? [])) refuse(`needs a list of names as "${side}". Put the name in brackets.`);
}

/** Names the system in any error that came from its code. */
export function blame(system: Access, error: unknown): Error {
  if (
    error instanceof Error &&
    !['Error', 'TypeError', 'RangeError', 'SyntaxError', 'ReferenceError'].includes(error.name)
  )
    return error;
  return new SystemError(`System ${quote(system.name)} failed: ${(error as Error)?.message ?? error}`, {
    cause: error,
  });
}
