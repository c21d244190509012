import { solve } from 'ml-matrix';
import { range } from '../../src/plugin/index.js';

/** A flat Shan–Chen interface at rest, in lattice units with ρ₀ = 1. */
export interface FlatInterface {
  /** G. */
  readonly coupling: number;
  readonly liquid: number;
  readonly vapor: number;
  readonly pressure: number;
  readonly tension: number;
  /** W of the tanh(2x / W) that is as steep as the profile of ψ. */
  readonly width: number;
}

/** Of liquid to vapour. Below, an interface is over nine cells wide. Above, spurious currents tear it. */
export const densityRatios = { least: 2.25, most: 30 };

const weakest = -4.1;
const cells = 48;
const stride = 0.1;

export const pseudopotential = (density: number): number => 1 - Math.exp(-density);

/** The normal pressure in each cell (Shan 2008) with the forcing's share, and its excess over the tangential one. */
function stresses(coupling: number, logarithms: readonly number[]): { normal: number; excess: number }[] {
  const densities = logarithms.map(Math.exp);
  const psi = densities.map(pseudopotential);
  return densities.map((density, cell) => {
    const [before, here, after] = [psi[cell - 1] ?? psi[cell], psi[cell], psi[cell + 1] ?? psi[cell]];
    const forcing = ((coupling / 6) * here * (after - before)) ** 2 / (4 * density);
    return {
      normal: density / 3 + (coupling / 12) * here * (before + after) + forcing,
      excess: (coupling / 18) * here * (before + after - 2 * here) + forcing,
    };
  });
}

/** Newton's method for the profile whose normal pressure is uniform, and which is steepest near the middle. */
function balance(coupling: number, guess: readonly number[]): number[] {
  const residuals = (profile: readonly number[]): number[] => {
    const [first, ...others] = stresses(coupling, profile);
    const [low, left, right, high] = [0, cells / 2 - 1, cells / 2, cells - 1].map((cell) => Math.exp(profile[cell]));
    return [...others.map(({ normal }) => normal - first.normal), left + right - low - high];
  };
  let profile = [...guess];
  for (let pass = 0; pass < 20; pass++) {
    const [present, nudge] = [residuals(profile), 1e-7];
    if (Math.hypot(...present) < 1e-11) break;
    const columns = profile.map((value, cell) => residuals(profile.with(cell, value + nudge)));
    const jacobian = present.map((value, row) => columns.map((column) => (column[row] - value) / nudge));
    const change = solve(
      jacobian,
      present.map((value) => [value]),
    );
    profile = profile.map((value, cell) => value - change.get(cell, 0));
  }
  return profile;
}

/** At the weakest coupling and at every stride from it. Each is the first guess for the next. */
const ladder: number[][] = [];

function rung(number: number): number[] {
  const guess = (): number[] => range(cells).map((cell) => Math.log(0.74 + 0.27 * Math.tanh((cell - 23.5) / 4.5)));
  return (ladder[number] ??= balance(weakest - stride * number, number ? rung(number - 1) : guess()));
}

/** Solves the lattice's own equations: on so thin an interface, those of the continuum miss the tension. */
export function flatInterface(coupling: number): FlatInterface {
  const profile = balance(coupling, rung(Math.round((weakest - coupling) / stride)));
  const found = stresses(coupling, profile);
  const psi = profile.map((value) => pseudopotential(Math.exp(value)));
  const steepest = Math.max(...psi.slice(1).map((value, cell) => value - psi[cell]));
  return {
    coupling,
    liquid: Math.exp(profile[cells - 1]),
    vapor: Math.exp(profile[0]),
    pressure: found[0].normal,
    tension: found.reduce((total, { excess }) => total + excess, 0),
    width: (psi[cells - 1] - psi[0]) / steepest,
  };
}

const densityRatioAt = (coupling: number): number => {
  const { liquid, vapor } = flatInterface(coupling);
  return liquid / vapor;
};

const byRatio = new Map<number, FlatInterface>();

/** The interface whose densities have this ratio, by the secant method. */
export function interfaceWithRatio(ratio: number): FlatInterface {
  if (!byRatio.has(ratio)) {
    const at = (coupling: number): number[] => [coupling, Math.log(densityRatioAt(coupling) / ratio)];
    let [earlier, latest] = [at(weakest), at(weakest - 2 * stride)];
    while (Math.abs(latest[1]) > 1e-9) {
      const next = latest[0] - (latest[1] * (latest[0] - earlier[0])) / (latest[1] - earlier[1]);
      [earlier, latest] = [latest, at(Math.min(weakest, next))];
    }
    byRatio.set(ratio, flatInterface(latest[0]));
  }
  return byRatio.get(ratio)!;
}
