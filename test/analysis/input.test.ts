import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseRational, toNumber } from '../../src/analysis/rational.js';
import { analyzeScheme, InputError } from '../../src/index.js';
import { folderWith, meniscus } from '../support/index.js';
import { anyScheme, magic, seeded } from './schemes.js';

const file = `velocities: [[1], [-1]]
moments:
  - [1, 1]
  - [1, -1]
relaxation: [0, 1.5]
equilibrium: [1, 0.5]
`;
const valid = { velocities: [[1], [-1]], moments: [[1, 1], [1, -1]], relaxation: [0, 1.5], equilibrium: [1, 0.5] }; // prettier-ignore

test('the command prints equations, or JSON', () => {
  const folder = folderWith({ 'scheme.yaml': file });
  const { stdout } = meniscus(['analyze', 'scheme.yaml', '--steps', '4'], folder);
  expect(stdout).toContain('u(t+1,x) = 5/8 u(t,x-1) - 1/8 u(t,x+1) + 1/2 u(t-1,x)');
  expect(stdout).toContain('∂t u + 1/2 ∂x u = 1/8 ∂xx u');
  expect(stdout).toContain('first 4 steps');
  expect(JSON.parse(meniscus(['analyze', 'scheme.yaml', '--json'], folder).stdout)).toMatchObject({
    velocity: [0.5],
    diffusion: [[0.125]],
    stable: true,
    observabilityIndex: 2,
  });
});

test('the command names the line of a fault', () => {
  const folder = folderWith({ 'scheme.yaml': file.replace('[1, -1]', '[2, 2]') });
  const { status, stderr } = meniscus(['analyze', 'scheme.yaml'], folder);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^scheme.yaml:4:5: moments\[1\]: .*singular/)]);
});

test.for([
  [{ relaxation: [0, 1, 1] }, /relaxation: it has 3 entries, but the scheme has 2 velocities/],
  [{ moments: [[1, 1]] }, /moments: it has 1 rows/],
  [{ moments: [[1, 1], [1]] }, /moments.1: it has 1 entries/],
  [{ moments: undefined }, /moments: it is missing/],
  [{ velocities: [[1], [0, 1]] }, /velocities.1: it has 2 entries, but the first velocity has 1/],
  [{ equilibrium: [2, 0] }, /equilibrium.0: the first moment is the conserved one/],
  [{ relaxation: [0, '1/0'] }, /relaxation.1/],
  [{ relaxation: [0, 0] }, /relaxation.1: at a rate of 0 this moment is conserved too/],
  [{ start: [0, 1] }, /start.0: the conserved moment would start without/],
  [{ start: [1, [{ shift: [1, 0], weight: 1 }]] }, /start.1.0.shift: it has 2 entries/],
])('%j is refused', ([change, message]) => {
  expect(() => analyzeScheme({ ...valid, ...(change as object) })).toThrow(message as RegExp);
});

test('any damage to a scheme gives an analysis or an input error', () => {
  const damage = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.array(fc.double(), { minLength: 2, maxLength: 2 }));
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(valid), 'start'), damage, (key, value) => {
      try {
        expect(typeof analyzeScheme({ ...valid, [key]: value }).stable).toBe('boolean');
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    seeded(150),
  );
});

test('numbers are read as they were meant', () => {
  const read = (source) => parseRational(source)?.toFraction();
  expect([1.99, 1e-7, '-2/6', '1.5e2 / 4', 1 / 3, 2 - 1 / 0.55].map(read)).toEqual([
    '199/100',
    '1/10000000',
    '-1/3',
    '75/2',
    '1/3',
    '2/11',
  ]);
  expect(['', '.', '1/', '/2', '1/2/3', '1/x', 'pi', '1e999', NaN].map(read)).toEqual(Array(9).fill(undefined));
  fc.assert(
    fc.property(fc.double({ min: 1e-6, max: 1e6, noNaN: true }), (value) => {
      expect(Math.abs(toNumber(parseRational(value)) - value)).toBeLessThanOrEqual(2e-15 * Math.max(1, value));
    }),
    seeded(300),
  );
});

test('the smooth start of any scheme matches its bulk', () =>
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2 }).chain(anyScheme), (scheme) => {
      expect(analyzeScheme({ ...scheme, start: 'smooth' }).acoustic.matchesDissipation).toBe(true);
    }),
    seeded(10),
  ));

test('a finite-difference scheme that would take long is left out, and the rest is given', () => {
  const analysis = analyzeScheme(magic('D3Q27', 27, 1.5, () => 0, () => '1/14')); // prettier-ignore
  expect(analysis).toMatchObject({ finiteDifference: null, reduced: { steps: 2 }, stable: true });
});
