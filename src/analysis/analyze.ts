import type Fraction from 'fraction.js';
import { InputError } from '../engine/index.js';
import { finiteDifference, stencilSize } from './finite-difference.js';
import type { Recurrence } from './finite-difference.js';
import { formatEquation, formatRecurrence, formatStencil } from './format.js';
import { Expansion, seriesOf } from './modified-equation.js';
import type { Equation, Series } from './modified-equation.js';
import { observabilityIndex, reducedScheme } from './observability.js';
import { isZero, toNumber } from './rational.js';
import type { Row } from './rational.js';
import { schemeSchema } from './schema.js';
import type { SchemeDescription } from './schema.js';
import { Scheme } from './scheme.js';
import { stabilityOf } from './stability.js';
import type { Stability } from './stability.js';
import { startOf } from './start.js';

export interface AnalysisOptions {
  /** How many starting schemes get their equation listed: 3 unless given. */
  readonly steps?: number;
  /** Work out the finite-difference schemes however long that takes. */
  readonly full?: boolean;
}

/** ∂u/∂t + velocity · ∇u = ∇ · (diffusion ∇u), in lattice units. */
export interface ModifiedEquation {
  readonly velocity: readonly number[];
  readonly diffusion: readonly (readonly number[])[];
  /** The same, as fractions such as "1/6". */
  readonly exact: { readonly velocity: readonly string[]; readonly diffusion: readonly (readonly string[])[] };
  readonly text: string;
}

export interface ScalingAnalysis {
  readonly bulk: ModifiedEquation;
  /** Over the first step, the first two, and so on. None if the start leaves them without a limit. */
  readonly starting: readonly ModifiedEquation[];
  /** Whether every starting scheme has the bulk's leading order. */
  readonly consistent: boolean;
  /** Whether each also has its diffusion, so that the start leaves no oscillation. */
  readonly matchesDissipation: boolean;
}

/** u(t + 1, x) = Σ weight · u(t − lag, x − shift) */
export interface FiniteDifferenceScheme {
  readonly steps: number;
  readonly terms: readonly { lag: number; shift: readonly number[]; weight: number; exact: string }[];
  readonly text: string;
}

export interface SchemeAnalysis {
  /** Of the bulk, under acoustic scaling. */
  readonly velocity: ModifiedEquation['velocity'];
  readonly diffusion: ModifiedEquation['diffusion'];
  readonly stable: boolean;
  readonly observabilityIndex: number;
  readonly stability: Stability;
  /** The steps that the finite-difference scheme spans. */
  readonly steps: number;
  /** Each is null if it would take long, unless `full` is set. */
  readonly finiteDifference: FiniteDifferenceScheme | null;
  readonly reduced: FiniteDifferenceScheme | null;
  /** Each moment at the start. */
  readonly start: readonly string[];
  readonly acoustic: ScalingAnalysis;
  /** Null if the velocities advect whatever the equilibrium. */
  readonly diffusive: ScalingAnalysis | null;
}

/** Products of coefficients: a few seconds. */
const workLimit = 2e8;
const mostStartingSteps = 1000;

const both = <Result>(
  { velocity, diffusion }: Equation,
  convert: (value: Fraction) => Result,
): { velocity: Result[]; diffusion: Result[][] } => ({
  velocity: velocity.map(convert),
  diffusion: diffusion.map((row) => row.map(convert)),
});

const describeEquation = (equation: Equation): ModifiedEquation => ({
  ...both(equation, toNumber),
  exact: both(equation, (value) => value.toFraction()),
  text: formatEquation(equation),
});

function describeRecurrence(recurrence: Recurrence, dimensions: number): FiniteDifferenceScheme {
  const lags = recurrence.map((polynomial) => polynomial.terms(dimensions));
  const terms = lags.flatMap((stencil, lag) =>
    stencil.map(({ shift, weight }) => ({ lag, shift, weight: toNumber(weight), exact: weight.toFraction() })),
  );
  return { steps: recurrence.length, terms, text: formatRecurrence(lags, dimensions) };
}

/** The bulk's equation, then those of the starting schemes. */
type Equations = readonly Equation[];

const same = (a: Row, b: Row): boolean => a.every((value, index) => value.equals(b[index]));

function judge([bulk, ...starting]: Equations, start: Series, listed: number): ScalingAnalysis {
  const consistent = start.constant[0].equals(1) && starting.every(({ velocity }) => same(velocity, bulk.velocity));
  return {
    bulk: describeEquation(bulk),
    starting: starting.slice(0, listed).map(describeEquation),
    consistent,
    matchesDissipation: consistent && starting.every(({ diffusion }) => same(diffusion.flat(), bulk.diffusion.flat())),
  };
}

function scalings(
  scheme: Scheme,
  start: Series,
  smooth: boolean,
  listed: number,
): Pick<SchemeAnalysis, 'acoustic' | 'diffusive' | 'stability'> {
  // Once as many starting schemes match as the recurrence has steps, it carries the match on (Proposition 3).
  const equationsOf = (expansion: Expansion, series: Series): Equations => [
    expansion.bulk,
    ...expansion.starting(series, Math.max(listed, scheme.steps)),
  ];
  const expansion = new Expansion(scheme);
  const moving = equationsOf(expansion, start);
  const found = { acoustic: judge(moving, start, listed), stability: stabilityOf(scheme, moving[0].diffusion) };
  const equilibrium = expansion.atRest(scheme.equilibrium);
  if (!equilibrium) return { ...found, diffusive: null };
  // With Δt ∝ Δx² the velocity is O(Δx): it stays, while its share in the diffusion drops out (§6.3.4).
  const atRest = new Expansion(scheme, equilibrium);
  const resting = equationsOf(
    atRest,
    smooth ? atRest.slowMode() : { ...start, constant: expansion.atRest(start.constant)! },
  );
  const diffusive = judge(
    resting.map(({ diffusion }, index) => ({ diffusion, velocity: moving[index].velocity })),
    start,
    listed,
  );
  // A drift that is left at rest would be a speed of order 1/Δx.
  const bounded = resting.every(({ velocity }) => velocity.every(isZero));
  const matches = bounded && diffusive.matchesDissipation;
  return {
    ...found,
    diffusive: {
      ...diffusive,
      starting: bounded ? diffusive.starting : [],
      consistent: matches,
      matchesDissipation: matches,
    },
  };
}

function check(description: SchemeDescription, steps: number): SchemeDescription {
  if (!(Number.isInteger(steps) && steps >= 1 && steps <= mostStartingSteps))
    throw new InputError(`Cannot list ${steps} starting schemes. Give a whole number from 1 to ${mostStartingSteps}.`);
  const { data, error } = schemeSchema.safeParse(description);
  if (data) return data;
  throw new InputError(
    error.issues.map(({ path, message }) => `${['scheme', ...path].join('.')}: ${message}`).join('\n'),
  );
}

/** What a linear lattice Boltzmann scheme with one conserved moment solves, after Bellotti (2024). */
export function analyzeScheme(
  description: SchemeDescription,
  { steps = 3, full = false }: AnalysisOptions = {},
): SchemeAnalysis {
  const checked = check(description, steps);
  const scheme = new Scheme(checked);
  const { size, dimensions } = scheme;
  const start = startOf(scheme, checked.start);
  const { acoustic, diffusive, stability } = scalings(
    scheme,
    seriesOf(start, dimensions),
    checked.start === 'smooth',
    steps,
  );
  const index = observabilityIndex(scheme);
  const derive = (span: number, weight: number, find: () => Recurrence): FiniteDifferenceScheme | null =>
    full || weight * span * stencilSize(scheme, span) <= workLimit ? describeRecurrence(find(), dimensions) : null;
  const whole = derive(scheme.steps, size ** 3, () => finiteDifference(scheme));
  return {
    velocity: acoustic.bulk.velocity,
    diffusion: acoustic.bulk.diffusion,
    stable: stability.stable,
    observabilityIndex: index,
    stability,
    steps: scheme.steps,
    start: start.map(formatStencil),
    acoustic,
    diffusive,
    finiteDifference: whole,
    reduced: index === scheme.steps ? whole : derive(index, 50 * size ** 2, () => reducedScheme(scheme, index)),
  };
}
