import { add, dot, math, multiply, range, sum } from '../../src/plugin/index.js';
import type { Scalar, Vector } from '../../src/plugin/index.js';

// The 13 velocities of Alexander, Chen and Sterling (1993), in units of the slower speed: one at rest, and two hexagons.

const corners = [
  [1, 0],
  [0.5, Math.sqrt(0.75)],
  [-0.5, Math.sqrt(0.75)],
].flatMap((c) => [c, c.map((part) => 0 - part)]);

export const particles = [
  { ring: 0, c: [0, 0] },
  ...[1, 2].flatMap((ring) => corners.map((c) => ({ ring, c: c.map((part) => ring * part) }))),
];

/** Seta and others, Eq. 17: for each ring, the coefficients of 1, c·u, (c·u)² and u² as polynomials in e, and of (c·u)³. */
const coefficients = [
  { A: [1, -5 / 2, 2], B: [0, 0], C: [0, 0], D: [-5 / 4, 2], E: 0 },
  { A: [0, 4 / 9, -4 / 9], B: [4 / 9, -4 / 9], C: [8 / 9, -4 / 3], D: [-2 / 9, 2 / 9], E: -4 / 27 },
  { A: [0, -1 / 36, 1 / 9], B: [-1 / 36, 1 / 9], C: [-1 / 72, 1 / 12], D: [1 / 72, -1 / 18], E: 1 / 108 },
];

const polynomial = (terms: readonly number[], e: Scalar): Scalar =>
  terms.reduceRight<Scalar>((value, term) => add(term, multiply(value, e)), 0);

function coefficientsAt(ring: number, e: Scalar, factor: Scalar): Record<keyof (typeof coefficients)[0], Scalar> {
  const { A, B, C, D, E } = coefficients[ring];
  const at = (terms: readonly number[]): Scalar => multiply(factor, polynomial(terms, e));
  return { A: at(A), B: at(B), C: at(C), D: at(D), E: at([E]) };
}

/** Between these internal energies no population at rest is negative. */
export const energies = { least: 0.25, most: 1 };

/** Their Eqs. 15–16. */
export function thermalEquilibrium(density: Scalar, u: Vector, e: Scalar): Scalar[] {
  return particles.map(({ ring, c }) => {
    const { A, B, C, D, E } = coefficientsAt(ring, e, density);
    const cu = dot(c, u);
    // Opposite particles share the even part and the odd one.
    return math`(${A} + ${D} * ${dot(u, u)} + ${C} * ${cu}^2) + ${cu} * (${B} + ${E} * ${cu}^2)`;
  });
}

/**
 * How the equilibrium changes under a force and a heating, both per volume. It has the moments of their Eq. 32, and
 * also the stress uF + Fu, without which a drop that moves would feel a false viscous force.
 */
export function thermalForcing(u: Vector, e: Scalar, force: Vector, heating: Scalar): Scalar[] {
  return particles.map(({ ring, c }) => {
    const [{ B, C, D, E }, slopes] = [coefficientsAt(ring, e, 1), coefficients[ring]];
    const [cu, cf] = [dot(c, u), dot(c, force)];
    const warmed = math`${slopes.A[1]} + ${2 * slopes.A[2]} * ${e} + ${slopes.D[1]} * ${dot(u, u)}`;
    const isotropic = math`2 * ${D} * ${dot(u, force)} + ${heating} * ${warmed}`;
    const even = math`${isotropic} + ${cu} * (2 * ${C} * ${cf} + ${slopes.C[1]} * ${heating} * ${cu})`;
    return math`${even} + (${cf} * (${B} + 3 * ${E} * ${cu}^2) + ${slopes.B[1]} * ${heating} * ${cu})`;
  });
}

/** Σ weight(c) f */
export const momentOf = (f: Vector, weight: (c: readonly number[]) => number): Scalar =>
  sum(particles.map(({ c }, index) => multiply(weight(c), f[index])));

export const kineticEnergyOf = ([x, y]: readonly number[]): number => Math.round(x ** 2 + y ** 2) / 2;

/** Their Eqs. 12–14. */
export function thermalMoments(f: Vector): { density: Scalar; u: Scalar[]; e: Scalar } {
  const density = sum(f);
  const volume = math`1 / ${density}`;
  const u = range(2).map((axis) => math`${momentOf(f, (c) => c[axis])} * ${volume}`);
  return { density, u, e: math`${momentOf(f, kineticEnergyOf)} * ${volume} - 0.5 * ${dot(u, u)}` };
}

/** Populations that carry a unit of energy along an axis, and no mass or momentum (their Eqs. 35–36). */
export const unitEnergyFlux = (axis: number): number[] =>
  particles.map(({ ring, c }) => [0, -2 / 9, 1 / 18][ring] * c[axis]);

/** Populations with a unit of shear stress, shared between the rings as in a viscous flow. */
export const unitShear = particles.map(({ ring, c }) => [0, 4 / 15, 1 / 15][ring] * c[0] * c[1]);
