import { significant } from '../units/index.js';

/** A measured number, short enough for a picture or a table. */
export function label(value: number): string {
  const size = Math.abs(value);
  if (Number.isInteger(value) && size < 1e7) return String(value);
  return size < 1e-3 || size >= 1e5 ? value.toExponential(2) : String(significant(value, 4));
}
