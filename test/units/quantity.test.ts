import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src/kernel/index.js';
import { Quantity, Units } from '../../src/units/index.js';
import { Parameters } from '../../src/units/parameters.js';

const params = {
  radius: '2 mm',
  speed: '5 mm/s',
  h: '1 cm',
  ratio: 3,
  tilt: '30 deg',
  spin: '2 rad/s',
  गति: '1 m/s',
  μ: '2 cP',
};

function bound(source, kind = 'any', { system = 'si', axes = 3, given = params, limits = {} } = {}) {
  const units = Object.assign(new Units(system, axes), { dx: 1e-3, dt: 1e-2, density: 1000 });
  const parameters = new Parameters(new Map(Object.entries(given)), system === 'si', axes);
  return new Quantity(source, kind, limits).bind(parameters, units);
}
const everywhere = { limits: { varies: 'everywhere' } };
const expectClose = (value, expected) => expect(value / expected).toBeCloseTo(1, 12);

describe.each([
  ['length', 5e-6, ['5 um', '5µm', '5 μm', '5E-6', '5e-3mm', '5 microns', '5\u00A0µm', '50000 Å', '.005 mm', '+5. um']],
  [
    'length',
    3e-3,
    ['4 mm-1 mm', '4mm-1mm', '4 mm − 1 mm', '3 × 10^-3 m', '3x10^(-3) m', '3·10⁻³ m', '1.5 * radius', 'sqrt(9 mm^2)'],
  ],
  ['length', 0.0254, ['1 in', '1 ft / 12']],
  [
    'dynamic viscosity',
    0.024,
    ['24 mPa s', '24 mPa·s', '24 mPa.s', '24 mPa*s', '24 mPas', '24 cP', '0.24 P', '12 * μ'],
  ],
  [
    'dynamic viscosity',
    2,
    ['2 kg/(m s)', '2 kg/(m·s)', '2 kg/m/s', '2 kg m-1 s-1', '2 kg·m⁻¹·s⁻¹', '2 N s/m^2', '2 N.s.m-2'],
  ],
  ['density', 930, ['930 kg/m^3', '930 kg/m³', '930 kg/m3', '930 kg / m**3', '0.93 g/cm3', '0.93 g/cc', '0.93 g/mL']],
  ['tension', 0.03, ['30 mN/m', '30 dyn/cm', '30 mJ/m²', 'μ * speed * 3000']],
  ['flow rate', 1e-9, ['60 µL/min', '3.6 ml/hr', '1 mm^3/s', '1000 nl/sec']],
  ['velocity', 4e-3, ['4 mm/s', 'spin * radius', '0.004 * गति', '0.8 * speed', '24 cm/min']],
  ['pressure', 101325, ['1 atm', '1013.25 mbar', '1013.25 hPa', '760 Torr']],
  ['rate', 5, ['5 Hz', '5 1/s', '5/s', '5 s^-1', '300 /min', '150 rpm / pi']],
  ['angle', 90, ['90', '90°', '90 degrees', '3 * tilt', 'pi * 0.5 rad']],
  [
    'number',
    0.5,
    ['50%', 'sin(tilt)', 'cos(π / 3)', '5 mm/h', '-1^2 + 1.5', '2^-1', 'ratio > 2 ? 0.5 : 1', '2^3^0 / 4'],
  ],
  [
    'number',
    3,
    ['log10(1000)', 'ln(exp(3))', 'ceil(2.1)', 'round(2.6)', 'max(1, 2, ratio)', '7 % 4', '10^0.5 * 0.3 * 10^.5'],
  ],
])('a %s of %d', (kind, expected, sources) => {
  test.each(sources)('may be written %s', (source) => expectClose(bound(source, kind).value, expected));
});

test.each([
  ['3 s', 'length', /expected a length \(m\), but "3 s" is a time \(s\)/],
  ['1 cSt', 'dynamic viscosity', /is a diffusivity \(m\^2\/s\).*density/],
  ['radius + speed', 'any', /combines a length \(m\) with a velocity/],
  ['exp(radius)', 'any', /exp takes a pure number/],
  ['2^radius', 'any', /a power is a pure number/],
  ['0.5 Pa s^ratio', 'any', /power of a unit must be a plain number/],
  ['1,5 mm', 'length', /"1,5" has a decimal comma/],
  ['max(1', 'any', /put quotes around a formula that has a comma/],
  ['5 mpa s', 'any', /"mpa" is not a unit. Did you mean "mPa"/],
  ['20 °C', 'temperature', /kelvin/],
  ['2 radius', 'length', /operator is missing before "radius"/],
  ['2 * raduis', 'length', /Did you mean "radius"/],
  ['ratio * 2/L', 'any', /"L" is not one of the scene's params/],
  ['sqr(4)', 'any', /Did you mean "sqrt"/],
  ['1 / 0', 'any', /must be a finite number/],
  ['x', 'length', /cannot depend on x, y, z or t/],
  ['process.exit(1)', 'any', /not a number or a formula/],
  [Array(1000).fill(1).join('+'), 'any', /more than 500 operations/],
])('%#: a mistake is refused with its cause', (source, kind, cause) => {
  expect(() => bound(source, kind)).toThrow(cause);
});

test('a flow rate in 2D is per unit of depth', () => {
  expectClose(bound('3 mm^2/s', 'flow rate', { axes: 2 }).value, 3e-6);
  expect(() => bound('3 uL/s', 'flow rate', { axes: 2 })).toThrow(/expected a flow rate \(m\^2\/s\)/);
});

test('lattice units take angles but no other unit', () => {
  const lattice = { system: 'lattice', given: {}, ...everywhere };
  expect(() => bound('2 mm', 'length', lattice)).toThrow(/write "units: si"/);
  expectClose(bound('sin(90 deg * x / 0.003)', 'number', lattice).sampler()([1, 0, 0]), 0.5);
});

test('values reach the lattice through the cell, the step and the density', () => {
  expectClose(bound('speed', 'velocity').number, 0.05);
  expectClose(bound('1 mPa s', 'dynamic viscosity').number, 0.01);
  expectClose(evaluate(bound('30 mN/m', 'tension').lattice), 3);
  expectClose(bound(60, 'angle').number, Math.PI / 3);
});

test('a formula follows place and time', () => {
  const profile = bound('speed * 4 * y * (h - y) / h^2 * sin(spin * t * 2)', 'velocity', everywhere).sampler();
  expectClose(profile([0, 5, 0], Math.PI / 24), 2.5e-3);
});

test('params may use each other in any order, but not themselves', () => {
  const doubling = Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`a${n}`, `a${n + 1} + a${n + 1}`]));
  expect(bound('a0', 'any', { given: { ...doubling, a60: 1 } }).value).toBe(2 ** 60);
  expect(() => bound('a', 'any', { given: { a: 'b', b: '2 * a' } })).toThrow(/"a" is defined through itself/);
});

test('random arithmetic has the value that JavaScript gives it', () => {
  const operators = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b };
  const { sum } = fc.letrec((tie) => ({
    sum: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: -9, max: 9 }).map((value) => [`${value}`, value]),
      fc
        .tuple(tie('sum'), fc.constantFrom('+', '-', '*'), tie('sum'))
        .map(([[left, a], operator, [right, b]]) => [`(${left} ${operator} ${right})`, operators[operator](a, b)]),
    ),
  }));
  fc.assert(
    fc.property(sum, ([text, value]) => bound(text).value === value),
    { seed: 1, numRuns: 300 },
  );
});

test('any jumble of words gives a finite number or a clean error', () => {
  const words = [
    ...'()+-*/^,.?:<!%°$ 012e'.split(''),
    ...Object.keys(params),
    ...'mm s x t pi sin( max( pow( ln( ² $0 constructor'.split(' '),
  ];
  const outcomes = fc
    .sample(fc.array(fc.constantFrom(...words), { maxLength: 7 }), { seed: 2, numRuns: 5000 })
    .map((parts) => {
      try {
        return Number.isFinite(bound(parts.join('')).value) ? 'number' : parts.join('');
      } catch (error) {
        return error instanceof SyntaxError ? 'refused' : `${parts.join('')}: ${error}`;
      }
    });
  expect(new Set(outcomes)).toEqual(new Set(['number', 'refused']));
});
