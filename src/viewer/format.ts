/** A number in a few characters. */
export function figure(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (!size || !Number.isFinite(value)) return String(value);
  if (size < 1e-3 || size >= 1e6) return value.toExponential(digits - 1).replace(/\.?0*e\+?/, 'e');
  return String(Number(value.toPrecision(Math.max(digits, Math.ceil(Math.log10(size))))));
}

export const withUnit = (value: string, unit: string): string => (unit ? `${value} ${unit}` : value);

export const titled = (name: string, unit: string): string => (unit ? `${name} (${unit})` : name);

/** About `count` round numbers between two ends. */
export function ticks(low: number, high: number, count: number): number[] {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= 0.75 * rough) ?? 10);
  const first = Math.ceil(low / step - 1e-4);
  const length = Math.floor(high / step + 1e-4) - first + 1;
  return length > 0 && length < 100 ? Array.from({ length }, (_, tick) => (first + tick) * step) : [low];
}

/** Labels with enough digits to differ from each other. */
export function tickLabels(values: readonly number[]): string[] {
  const spread = Math.max(...values.map(Math.abs)) / Math.abs(values[1] - values[0]);
  const digits = Math.min(12, Math.max(3, Math.ceil(Math.log10(spread)) + 2 || 4));
  return values.map((value) => figure(value, digits));
}

/** The unit in which a domain of this size has short numbers. Lattice units have no name. */
export function lengthUnit(size: number, unit: string): { name: string; factor: number } {
  if (!unit) return { name: '', factor: 1 };
  if (size >= 0.5) return { name: 'm', factor: 1 };
  return size >= 1e-3 ? { name: 'mm', factor: 1e3 } : { name: 'µm', factor: 1e6 };
}
