import { dimension, sameDimension, times } from './dimension.js';
import type { Dimension } from './dimension.js';
import { significant } from './significant.js';

export interface Unit {
  /** In SI units; angles in degrees. */
  readonly factor: number;
  readonly dimension: Dimension;
}

const [volume, time, pressure] = [dimension(3), dimension(0, 1), dimension(-1, -2, 1)];
const [force, angle, viscosity] = [dimension(1, -2, 1), dimension(0, 0, 0, 0, 1), dimension(-1, -1, 1)];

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
  Pas: [1, viscosity],
  bar: [1e5, pressure],
  J: [1, dimension(2, -2, 1)],
  W: [1, dimension(2, -3, 1)],
  Hz: [1, dimension(0, -1)],
  P: [0.1, viscosity],
  St: [1e-4, dimension(2, -1)],
};

/** Under each of its spellings. */
const plain: Record<string, [number, Dimension]> = {
  'sec second seconds': [1, time],
  msec: [1e-3, time],
  'min minute minutes': [60, time],
  'h hr hour hours': [3600, time],
  'day days': [86400, time],
  'micron microns': [1e-6, dimension(1)],
  Å: [1e-10, dimension(1)],
  'in inch': [0.0254, dimension(1)],
  ft: [0.3048, dimension(1)],
  cc: [1e-6, volume],
  atm: [101325, pressure],
  psi: [6894.757293168, pressure],
  mmHg: [133.322387415, pressure],
  'Torr torr': [101325 / 760, pressure],
  'cp cps': [1e-3, viscosity],
  poise: [0.1, viscosity],
  'dyn dyne dynes': [1e-5, force],
  'deg degree degrees ° º': [1, angle],
  'rad radian radians': [180 / Math.PI, angle],
  rpm: [6, times(angle, time, -1)],
};

export const unitSymbols: ReadonlyMap<string, Unit> = new Map([
  ...Object.entries(prefixed).flatMap(([symbol, [factor, powers]]) =>
    Object.entries(prefixes).map(
      ([prefix, scale]) => [prefix + symbol, { factor: significant(scale * factor, 15), dimension: powers }] as const,
    ),
  ),
  ...Object.entries(plain).flatMap(([spellings, [factor, powers]]) =>
    spellings.split(' ').map((symbol) => [symbol, { factor, dimension: powers }] as const),
  ),
]);

/** A separator, then a symbol or units in brackets, and perhaps a power: "/ m^3", " s-1", ".s", "/(m s)". */
const factorPattern =
  /^( *(?:[/*.] *)?)(?:([\p{L}°]+)|\(([^()]+)\))(?: *\^ *(?:\((-?\d+(?:\.\d+)?)\)|(-?\d+(?:\.\d+)?))|(-?\d)(?!\d|\.\d))?(?![\p{L}\p{M}\p{N}_]| *\()/u;

type IsName = (word: string) => boolean;

function readFactors(text: string, isName: IsName): { unit: Unit; length: number } {
  let unit: Unit = { factor: 1, dimension: dimension() };
  let length = 0;
  for (let match; (match = factorPattern.exec(text.slice(length)));) {
    const [whole, separator, symbol, group, bracketed, raised, attached = ''] = match;
    const inner = group && length && !group.split(/[^\p{L}]+/u).some(isName) ? readFactors(group, isName) : undefined;
    const known = inner?.length === group?.length && inner ? inner.unit : unitSymbols.get(symbol);
    if (!known || (/[/*]/.test(separator) && [symbol, symbol + attached].some(isName))) break;
    // "5 /s" is a rate, but in "2/L" or "4 * g" a parameter is missing.
    if (!length && separator.trim() && !(separator.trim() === '/' && /^(s|sec|ms|min)$/.test(symbol))) break;
    // "4 mm-1 mm" is a difference.
    const next = unitSymbols.get(/^ +([\p{L}°]+)/u.exec(text.slice(length + whole.length))?.[1] ?? '');
    const subtracts = attached.startsWith('-') && next && sameDimension(next.dimension, known.dimension);
    const written = subtracts ? 1 : Number(bracketed ?? raised ?? (attached || 1));
    const power = separator.includes('/') ? -written : written;
    unit = { factor: unit.factor * known.factor ** power, dimension: times(unit.dimension, known.dimension, power) };
    length += whole.length - (subtracts ? attached.length : 0);
  }
  return { unit, length };
}

/**
 * Reads the unit that follows a number. After "*" or "/", the name of a parameter ends it:
 * in "2 mm/h", h is an hour only if no parameter is called h.
 */
export function readUnit(text: string, isName: IsName): { unit: Unit; length: number } | undefined {
  const skipped = /^ +1(?= *\/)/.exec(text)?.[0].length ?? 0;
  const { unit, length } = readFactors(text.slice(skipped), isName);
  if (!length) return undefined;
  // Beside other units an angle is a number of radians, so that "2 rad/s * radius" is a velocity.
  const turns = sameDimension(unit.dimension, angle) ? 0 : unit.dimension[4];
  return {
    unit: { factor: unit.factor * (Math.PI / 180) ** turns, dimension: times(unit.dimension, angle, -turns) },
    length: skipped + length,
  };
}
