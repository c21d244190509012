import type { Reading, Sample } from '../plugin/index.js';
import type { Prepared } from '../scene/prepare.js';

function cell(value: string | number | null): string {
  if (typeof value !== 'string') return String(value ?? '');
  // A spreadsheet would run text that starts like a formula.
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\r\n\t]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const csvRow = (values: readonly (string | number | null)[]): string => `${values.map(cell).join(',')}\n`;

/** A reading's numbers under dotted names, such as `shape.centroid.x`. */
export function columnsOf(
  name: string,
  reading: Reading,
  axes: number,
  omitted: readonly string[] = [],
): [string, number | null][] {
  if (typeof reading !== 'object' || reading === null) return [[name, reading]];
  const isVector = Array.isArray(reading) && reading.length === axes;
  return Object.entries(reading).flatMap(([key, part], index) =>
    omitted.includes(key) ? [] : columnsOf(`${name}.${isVector ? 'xyz'[index] : key}`, part, axes),
  );
}

/** The columns of probes.csv, from a sample of a scene's probes. */
export function probeColumns({ probes, context }: Prepared, readings: Sample['probes']): [string, number | null][] {
  return [...probes].flatMap(([name, { probe }]) => columnsOf(name, readings[name], context.units.axes, probe.lists));
}
