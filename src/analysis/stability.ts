import { range } from '../kernel/index.js';
import { isZero, toNumber } from './rational.js';
import type { Matrix } from './rational.js';
import type { Scheme } from './scheme.js';

export interface Stability {
  readonly stable: boolean;
  /** Why it is not. */
  readonly cause?: string;
  /** The greatest factor by which a step multiplies a wave. */
  readonly amplification: number;
  /** Of the wave that grows fastest, in radians for each cell. */
  readonly waveNumber?: readonly number[];
  /** The wave numbers that were tried along each axis. */
  readonly samples: number;
}

// Powers of the step's matrix are taken by squaring. Unlike its eigenvalues, they also show the growth in proportion to
// time that comes from a double root on the unit circle. After 2²⁶ steps, round-off has grown to only about 10⁻⁸.
const squarings = 26;
/** The logarithms of the growth that counts as unbounded: in the conserved moment, and in modes that it cannot see. */
const [mostGrowth, mostHiddenGrowth] = [Math.log(1e5), 100];
/** Wave numbers times the cube of the velocities: about a second. */
const workLimit = 2e7;

/** Squares a complex matrix whose real and imaginary parts alternate, and gives the result's Frobenius norm. */
function square(matrix: Float64Array, result: Float64Array, size: number, factor: number): number {
  const width = 2 * size;
  result.fill(0);
  for (let row = 0; row < size * width; row += width) {
    for (let middle = 0; middle < size; middle++) {
      const real = factor * matrix[row + 2 * middle];
      const imaginary = factor * matrix[row + 2 * middle + 1];
      for (let column = 0, other = middle * width; column < width; column += 2, other += 2) {
        result[row + column] += real * matrix[other] - imaginary * matrix[other + 1];
        result[row + column + 1] += real * matrix[other + 1] + imaginary * matrix[other];
      }
    }
  }
  let squares = 0;
  for (let entry = 0; entry < result.length; entry++) squares += result[entry] * result[entry];
  return Math.sqrt(squares);
}

/** The norm of a row of real weights times a complex matrix. */
function response(weights: readonly number[], matrix: Float64Array): number {
  const width = 2 * weights.length;
  let squares = 0;
  for (let column = 0; column < width; column++) {
    let sum = 0;
    for (let row = 0; row < weights.length; row++) sum += weights[row] * matrix[row * width + column];
    squares += sum * sum;
  }
  return Math.sqrt(squares);
}

interface Step {
  readonly collision: readonly number[][];
  /** The conserved moment's weights, of length 1. */
  readonly observed: readonly number[];
}

/** The logarithm of a wave's growth in each step. Nothing if it stays bounded, or grows more slowly than at `least`. */
function growthRate({ collision, observed }: Step, phases: readonly number[], least: number): number | undefined {
  const size = phases.length;
  let [power, next] = [new Float64Array(2 * size * size), new Float64Array(2 * size * size)];
  phases.forEach((phase, row) => {
    const [cosine, sine] = [Math.cos(phase), -Math.sin(phase)];
    for (let column = 0; column < size; column++) {
      power[2 * (row * size + column)] = cosine * collision[row][column];
      power[2 * (row * size + column) + 1] = sine * collision[row][column];
    }
  });
  // The true power is kept as its direction and the logarithm of its norm, so that it cannot overflow.
  let [norm, growth, unbounded] = [1, 0, false];
  for (let count = 0; count < squarings; count++) {
    norm = square(power, next, size, 1 / norm ** 2);
    [power, next] = [next, power];
    growth = 2 * growth + Math.log(norm);
    // The norm of any power bounds the spectral radius.
    if (growth < least * 2 ** (count + 1) - 1e-3) return undefined;
    if (growth <= mostGrowth) continue;
    unbounded ||= !(growth <= mostHiddenGrowth) || growth + Math.log(response(observed, power) / norm) > mostGrowth;
  }
  return unbounded ? growth / 2 ** squarings : undefined;
}

/** Exactly, by symmetric elimination. */
function isSemidefinite([first, ...others]: Matrix): boolean {
  if (!first) return true;
  const [pivot] = first;
  if (pivot.s < 0n || (isZero(pivot) && !first.every(isZero))) return false;
  return isSemidefinite(
    others.map((row) =>
      row.map((value, b) => (isZero(pivot) ? value : value.sub(row[0].mul(first[b]).div(pivot)))).slice(1),
    ),
  );
}

/** Von Neumann's test on a grid of wave numbers. For the longest waves, the sign of the diffusion decides exactly. */
export function stabilityOf(scheme: Scheme, diffusion: Matrix): Stability {
  const { dimensions, velocities, size } = scheme;
  const weights = scheme.moments[0].map(toNumber);
  const step = {
    collision: scheme.collision.map((row) => row.map(toNumber)),
    observed: weights.map((weight) => weight / Math.hypot(...weights)),
  };
  // A multiple of 12 takes in the waves of 2, 3, 4 and 6 cells, where roots tend to meet.
  const affordable = Math.floor(((2 * workLimit) / size ** 3) ** (1 / dimensions) / 12);
  const samples = 12 * Math.max(1, Math.min(affordable, [120, 8, 3][dimensions - 1]));
  let worst: { rate: number; waveNumber: number[] } | undefined;
  // Opposite wave numbers grow alike, so the last axis needs only half of its range.
  for (let code = 0; code < samples ** (dimensions - 1) * (samples / 2 + 1); code++) {
    const waveNumber = range(dimensions).map((axis) => {
      const place = Math.floor(code / samples ** axis) % samples;
      return (2 * Math.PI * (2 * place > samples ? place - samples : place)) / samples;
    });
    const phases = velocities.map((c) => c.reduce((sum, value, axis) => sum + value * waveNumber[axis], 0));
    const rate = growthRate(step, phases, worst?.rate ?? 0);
    if (rate !== undefined && !(worst && worst.rate >= rate)) worst = { rate, waveNumber };
  }
  const amplification = Math.exp(worst?.rate ?? 0);
  const found = { stable: false, amplification, waveNumber: worst?.waveNumber, samples };
  if (!isSemidefinite(diffusion)) return { ...found, cause: 'the diffusion is negative in some direction' };
  if (!worst) return { stable: true, amplification, samples };
  const slow = amplification < 1 + 1e-6;
  return {
    ...found,
    cause: slow ? 'a wave grows slowly, as at a double root on the unit circle' : 'a wave grows at every step',
  };
}
