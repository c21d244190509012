import fc from 'fast-check';
import Fraction from 'fraction.js';
import { describe, expect, test } from 'vitest';
import { analyzeScheme } from '../../src/index.js';
import { paperStarts, twoVelocities } from '../../src/validation/cases/schemes.js';
import { between, magic, seeded, text, threeVelocities } from './schemes.js';

// Equations are those of Bellotti (2024). Fractions are compared exactly; closed forms of many terms, to round-off.

const rate = between(0.05, 2).filter((value) => !value.equals(1));
const speed = between(-1, 1);
const fraction = (value) => new Fraction(value);
const forAll = (...parts) => fc.assert(fc.property(...(parts as [never, never])), seeded(12));
const twoWith = (s, v, start?, options?) =>
  analyzeScheme(twoVelocities(s.toFraction(), v.toFraction(), start), options);

/** The terms that are not zero, by lag and shift. */
const byPlace = ({ terms }) => Object.fromEntries(terms.map(({ lag, shift, exact }) => [`${lag}:${shift}`, exact]));
const present = (terms) =>
  Object.fromEntries(
    Object.entries(terms).flatMap(([place, weight]: [string, Fraction]) =>
      weight.n ? [[place, weight.toFraction()]] : [],
    ),
  );
const diffusionOf = ({ diffusion }) => diffusion[0][0];

describe('D1Q2', () => {
  test('has the finite-difference scheme of Eq. 8 and the modified equation of Eq. 35', () =>
    forAll(rate, speed, (s, v) => {
      const { finiteDifference, acoustic, observabilityIndex } = twoWith(s, v);
      const [even, odd] = [fraction(2).sub(s).div(2), s.mul(v).div(2)];
      expect(byPlace(finiteDifference)).toEqual(
        present({ '0:1': even.add(odd), '0:-1': even.sub(odd), '1:0': s.sub(1) }),
      );
      const diffusion = s
        .inverse()
        .sub(0.5)
        .mul(fraction(1).sub(v.pow(2)));
      expect(acoustic.bulk.exact).toEqual({ velocity: text([v]), diffusion: [text([diffusion])] });
      expect(observabilityIndex).toBe(2);
    }));

  test('is the Lax–Friedrichs scheme at rate 1, in words that one can read', () => {
    const { finiteDifference, acoustic, observabilityIndex } = analyzeScheme(twoVelocities(1, 0.5));
    expect(finiteDifference.text).toBe('u(t+1,x) = 3/4 u(t,x-1) + 1/4 u(t,x+1)');
    expect(acoustic.bulk.text).toBe('∂t u + 1/2 ∂x u = 3/8 ∂xx u');
    expect([observabilityIndex, acoustic.matchesDissipation]).toEqual([1, true]);
  });

  test('has the starting schemes of Propositions 5 to 9', () =>
    forAll(rate, speed, (exactRate, exactSpeed) => {
      const [s, v] = [Number(exactRate), Number(exactSpeed)];
      const starting = (equation) =>
        twoWith(exactRate, exactSpeed, paperStarts(s, v)[equation], { steps: 6 }).acoustic.starting;
      const [friedrichs, forward, drifting, wendroff, smooth] = [37, 38, 39, 40, 41].map(starting);
      for (let n = 1; n <= 6; n++) {
        const sum = (term) => Array.from({ length: n }, (_, l) => term(l) * (1 - s) ** l).reduce((a, b) => a + b);
        const [base, plain] = [sum((l) => 1 - l / n) - 0.5, sum(() => 1)];
        const extra = (1 - 2 * plain) / (2 * n);
        expect(diffusionOf(friedrichs[n - 1])).toBeCloseTo(base * (1 - v * v), 9);
        expect(diffusionOf(forward[n - 1])).toBeCloseTo(base * (1 - v * v) + extra, 9);
        expect(drifting[n - 1].velocity[0]).toBeCloseTo(v * (1 + (2 / n) * (1 - plain)), 9);
        expect(diffusionOf(wendroff[n - 1])).toBeCloseTo((base + extra) * (1 - v * v), 9);
        expect(diffusionOf(smooth[n - 1])).toBeCloseTo((1 / s - 0.5) * (1 - v * v), 9);
      }
    }));

  test.for([
    [37, true, false],
    [38, true, false],
    [39, false, false],
    [40, true, false],
    [41, true, true],
  ])('judges the start of Eq. %i', ([equation, consistent, matchesDissipation]) => {
    const start = paperStarts(1.5, 0.5)[equation as 37];
    expect(analyzeScheme(twoVelocities(1.5, 0.5, start), { steps: 1 }).acoustic).toMatchObject({
      consistent,
      matchesDissipation,
    });
  });

  test('finds Eq. 41 as its smooth start', () => {
    const [found, printed] = ['smooth' as const, paperStarts(1.5, 0.5)[41]].map((start) =>
      analyzeScheme(twoVelocities(1.5, 0.5, start)),
    );
    expect(found.start).toEqual(printed.start);
    expect(found.diffusive.consistent).toBe(true);
  });

  test('takes a start that scales the initial value to be inconsistent', () => {
    expect(analyzeScheme(twoVelocities(1.5, 0.5, [2, 1])).acoustic.consistent).toBe(false);
  });

  test('has no diffusive limit for a start that moves the initial value', () => {
    const { diffusive } = analyzeScheme(twoVelocities(1.5, 0.5, paperStarts(1.5, 0.5)[39]));
    expect(diffusive).toMatchObject({ starting: [], consistent: false });
  });

  test.for([0.3, 1, 1.99, 2, 2.01, -0.1])('is stable at rate %d as Eq. 36 says', (s) => {
    for (const v of [0, 0.6, -0.99, 1, -1, 1.001])
      expect(analyzeScheme(twoVelocities(s, v)).stable, `${v}`).toBe(
        s > 0 && s <= 2 && (s < 2 ? Math.abs(v) <= 1 : Math.abs(v) < 1),
      );
  });

  test('gives the growth of Lax–Friedrichs beyond its limit', () => {
    const { amplification, waveNumber } = analyzeScheme(twoVelocities(1, 1.25)).stability;
    expect(amplification).toBeCloseTo(1.25, 7);
    expect(waveNumber[0]).toBeCloseTo(Math.PI / 2, 12);
  });
});

describe('D1Q3', () => {
  test('has the modified equations of Eqs. 51, 52 and 53', () =>
    forAll(rate, rate, speed, between(-2, 1), between(-3, 3), (...exact) => {
      const { bulk, starting } = analyzeScheme(
        threeVelocities(exact.slice(0, 2), exact.slice(2, 4), [1, exact[2], exact[4]]),
      ).acoustic;
      const [s2, s3, e2, e3, w3] = exact.map(Number);
      for (const { velocity } of [bulk, ...starting]) expect(velocity).toEqual([e2]);
      expect(diffusionOf(bulk)).toBeCloseTo((1 / s2 - 1 / 2) * (2 / 3 - e2 ** 2 + e3 / 3), 12);
      expect(diffusionOf(starting[0])).toBeCloseTo(1 / 3 - e2 ** 2 / 2 + (s3 * e3) / 6 + ((1 - s3) * w3) / 6, 12);
      expect(diffusionOf(starting[1])).toBeCloseTo(
        (2 - s2) / 3 +
          ((s2 - 2) * e2 ** 2) / 2 +
          (s3 * (5 - 2 * s2 - s3) * e3) / 12 +
          ((1 - s3) * (4 - 2 * s2 - s3) * w3) / 12,
        12,
      );
    }));

  test('has index 2 and the reduced scheme of Example 5 when its rates sum to 2', () =>
    forAll(rate, between(0.05, 0.9), between(-1.9, 0.9), (s, e2, e3) => {
      const { observabilityIndex, reduced, steps } = analyzeScheme(threeVelocities([s, fraction(2).sub(s)], [e2, e3]));
      const third = fraction(2).sub(s).div(3);
      const [even, odd] = [third.mul(e3.add(2)).div(2), s.mul(e2).div(2)];
      expect([steps, observabilityIndex]).toEqual([3, 2]);
      expect(byPlace(reduced)).toEqual(
        present({
          '0:1': even.add(odd),
          '0:0': third.mul(fraction(1).sub(e3)),
          '0:-1': even.sub(odd),
          '1:0': s.sub(1),
        }),
      );
    }));

  test('has index 3 otherwise', () => {
    expect(analyzeScheme(threeVelocities([1.5, 0.501], [0.5, 0])).observabilityIndex).toBe(3);
  });

  test('matches the bulk dissipation in case (c) of Table 2, and only with both of its conditions', () => {
    const [s, e2, e3] = [fraction(1.6), fraction(0.5), fraction(-1)];
    const w3 = e2.pow(2).mul(3).sub(2).mul(2).add(s.sub(2).mul(e3)).div(s);
    const matches = (s3, start) =>
      analyzeScheme(threeVelocities([s, s3], [e2, e3], [1, e2, start])).acoustic.matchesDissipation;
    expect([matches(0.4, w3), matches(0.5, w3), matches(0.4, e3)]).toEqual([true, false, false]);
  });

  test.for([0.5, 1.6])('is stable at the rates %d and 2 less that as §5.2.2 says', (s) => {
    for (const e3 of [-1.26, -1.25, 0, 1, 1.01])
      expect(analyzeScheme(threeVelocities([s, fraction(2).sub(s)], [0.5, e3])).stable, `${e3}`).toBe(
        e3 >= -1.25 && e3 <= 1,
      );
  });

  test('is a leap-frog scheme at the rates 2 and 0', () => {
    const analysis = analyzeScheme(threeVelocities([2, 0], [0.5, 0]));
    expect(analysis).toMatchObject({ velocity: [0.5], diffusion: [[0]], stable: true, observabilityIndex: 2 });
    expect(analyzeScheme(threeVelocities([2, 0], [1, 0])).stable).toBe(false);
  });
});

describe('link schemes', () => {
  const odd = (index) => fraction(1).div(40 + 10 * index);
  const even = (index) => fraction(1).div(20 + index);

  test.for(['D1Q3', 'D2Q5', 'D2Q9', 'D3Q7', 'D3Q27'])('%s has the indices of Proposition 11', (name) => {
    const indexAt = (s) => analyzeScheme(magic(name, Number(name.slice(3)), fraction(s), odd, even)).observabilityIndex;
    expect([indexAt(1.3), indexAt(1)]).toEqual([2, 1]);
  });

  test('have the reduced scheme of Eq. 67 and the equations of Proposition 12 and Theorem 3', () => {
    const s = fraction(1.3);
    const { reduced, diffusion, velocity, diffusive } = analyzeScheme(magic('D2Q9', 9, s, odd, even));
    const links = [[1, 0], [0, 1], [1, 1], [-1, 1]]; // prettier-ignore
    const expected = { '0:0,0': fraction(2).sub(s), '1:0,0': s.sub(1) };
    links.forEach((c, link) => {
      const [spread, drift] = [
        fraction(2)
          .sub(s)
          .mul(even(2 * link + 2)),
        s.mul(odd(2 * link + 1)),
      ];
      expected[`0:${c}`] = spread.add(drift).div(2);
      expected[`0:${c.map((value) => 0 - value)}`] = spread.sub(drift).div(2);
      expected['0:0,0'] = expected['0:0,0'].sub(spread);
    });
    expect(byPlace(reduced)).toEqual(present(expected));
    const overLinks = (term) => links.reduce((sum, c, link) => sum + term(c, link), 0);
    const speeds = [0, 1].map((a) => overLinks((c, link) => c[a] * Number(odd(2 * link + 1))));
    for (const [a, b] of [[0, 0], [0, 1], [1, 0], [1, 1]]) {
      const second = overLinks((c, link) => c[a] * c[b] * Number(even(2 * link + 2)));
      expect(velocity[a]).toBeCloseTo(speeds[a], 14);
      expect(diffusion[a][b]).toBeCloseTo((1 / 1.3 - 0.5) * (second - speeds[a] * speeds[b]), 14);
      expect(diffusive.bulk.diffusion[a][b]).toBeCloseTo((1 / 1.3 - 0.5) * second, 14);
    } // prettier-ignore
  });

  test('start under diffusive scaling as Proposition 13 says', () => {
    const [s, e2, e3] = [1.6, 0.1, 0.8];
    const from = (w2, w3) =>
      analyzeScheme({ velocities: 'D1Q3', relaxation: [0, s, 0.4], equilibrium: [1, e2, e3], start: [1, w2, w3] })
        .diffusive;
    const { starting, consistent } = from(0.05, 2);
    expect(starting[0].velocity[0]).toBeCloseTo(s * e2 + (1 - s) * 0.05, 14);
    expect(diffusionOf(starting[0])).toBeCloseTo(((2 - s) * e3 + (s - 1) * 2) / 2, 14);
    expect([consistent, from(e2, ((s - 2) / s) * e3).consistent, from(e2, e3).consistent]).toEqual([
      false,
      true,
      false,
    ]);
  });
});

test('the modified equations do not depend on how the flux is written', () => {
  const scheme = { velocities: [[1], [-1]], moments: [[1, 1], [1, 0]], relaxation: [0, 1.5], equilibrium: [1, 0.75] }; // prettier-ignore
  const [found, usual] = [scheme, twoVelocities(1.5, 0.5)].map((each) => analyzeScheme(each));
  expect([found.acoustic, found.diffusive]).toEqual([usual.acoustic, usual.diffusive]);
});
