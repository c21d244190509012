import { quote, SystemError } from './errors.js';
import { Field } from './field.js';
import { changedBy } from './system.js';
import type { Access } from './system.js';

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
