import { closest, distance } from 'fastest-levenshtein';

/** Something that the user can mend. The message names the place, the cause and the remedy. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** A mistake in a system or in how systems are combined. */
export class SystemError extends InputError {
  override readonly name: string = 'SystemError';
}

export const quote = (text: unknown): string => JSON.stringify(String(text).slice(0, 120));

/** The remedy for a name that is not among the valid ones. */
export function suggest(name: unknown, valid: Iterable<string>): string {
  const names = [...valid];
  if (!names.length) return 'There are none to choose from.';
  const text = String(name).slice(0, 120);
  const nearest = names.find((each) => each.toLowerCase() === text.toLowerCase()) ?? closest(text, names);
  const near = distance(text.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, text.length / 2);
  const choices = `Choose from: ${names.join(', ')}.`;
  return near ? `Did you mean ${quote(nearest)}? ${choices}` : `The nearest is ${quote(nearest)}. ${choices}`;
}
