import { dimension, times } from './dimension.js';
import type { Dimension } from './dimension.js';

export interface Unit {
  /** In SI units; angles in degrees. */
  readonly factor: number;
  readonly dimension: Dimension;
}

const [volume, time, pressure] = [dimension(3), dimension(0, 1), dimension(-1, -2, 1)];
const [force, angle] = [dimension(1, -2, 1), dimension(0, 0, 0, 0, 1)];

const prefixes = {
  G: 1e9,
  M: 1e6,
  k: 1e3,
  h: 1e2,
  '': 1,
  d: 0.1,
  c: 1e-2,
  m: 1e-3,
  u: 1e-6,
  µ: 1e-6,
  μ: 1e-6,
  n: 1e-9,
  p: 1e-12,
  f: 1e-15,
};

const prefixed: Record<string, [number, Dimension]> = {
  m: [1, dimension(1)],
  s: [1, time],
  g: [1e-3, dimension(0, 0, 1)],
  K: [1, dimension(0, 0, 0, 1)],
  L: [1e-3, volume],
  l: [1e-3, volume],
  N: [1, force],
  Pa: [1, pressure],
  bar: [1e5, pressure],
  J: [1, dimension(2, -2, 1)],
  W: [1, dimension(2, -3, 1)],
  Hz: [1, dimension(0, -1)],
  P: [0.1, dimension(-1, -1, 1)],
  St: [1e-4, dimension(2, -1)],
};

const plain: Record<string, [number, Dimension]> = {
  min: [60, time],
  h: [3600, time],
  hr: [3600, time],
  day: [86400, time],
  micron: [1e-6, dimension(1)],
  atm: [101325, pressure],
  psi: [6894.757293168, pressure],
  mmHg: [133.322387415, pressure],
  dyn: [1e-5, force],
  deg: [1, angle],
  '°': [1, angle],
  rad: [180 / Math.PI, angle],
};

export const unitSymbols: ReadonlyMap<string, Unit> = new Map([
  ...Object.entries(prefixed).flatMap(([symbol, [factor, powers]]) =>
    Object.entries(prefixes).map(
      ([prefix, scale]) =>
        [prefix + symbol, { factor: Number((scale * factor).toPrecision(15)), dimension: powers }] as const,
    ),
  ),
  ...Object.entries(plain).map(([symbol, [factor, powers]]) => [symbol, { factor, dimension: powers }] as const),
]);

const superscripts = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** A separator, a symbol, and perhaps a power: "/ m^3", " s-1", "·s", "m²". */
const factorPattern =
  /^(\s*[/*·⋅.]?\s*)([\p{L}°]+)(?:\^\(?(-?\d+(?:\.\d+)?)\)?|(-?\d)(?![\d.])|(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]))?(?![\p{L}\p{N}_]|\s*\()/u;

/**
 * Reads the unit that follows a number. After the first symbol, the name of a parameter ends it:
 * in "2 mm/h", h is an hour only if no parameter is called h.
 */
export function readUnit(text: string, isName: (word: string) => boolean): { unit: Unit; length: number } | undefined {
  let unit: Unit = { factor: 1, dimension: dimension() };
  let length = 0;
  for (let match; (match = factorPattern.exec(text.slice(length)));) {
    const [whole, separator, symbol, raised, attached, superscript] = match;
    const known = unitSymbols.get(symbol);
    const operator = /[/*]/.test(separator);
    if (!known || (operator && isName(whole.slice(separator.length).replace(/[-^].*/, '')))) break;
    if (!length && separator.trim() && separator.trim() !== '/') break;
    const written =
      raised ??
      attached ??
      superscript?.replace('⁻', '-').replace(/[^-]/, (digit) => String(superscripts.indexOf(digit)));
    const power = Number(written ?? 1) * (separator.includes('/') ? -1 : 1);
    unit = { factor: unit.factor * known.factor ** power, dimension: times(unit.dimension, known.dimension, power) };
    length += whole.length;
  }
  return length ? { unit, length } : undefined;
}
