import type Fraction from 'fraction.js';
import { range } from '../kernel/index.js';
import type { Term } from './laurent.js';
import { eliminate, half, inner, isZero, product, total, transform, transpose, unit, zero } from './rational.js';
import type { Matrix, Row } from './rational.js';
import type { Scheme } from './scheme.js';

// Streaming is exp(−G·∇) with G = M diag(c) M⁻¹, so each step maps one Taylor series in ∇ to the next.

/** The moments as operators on the initial value: to first order, and the conserved one to second. */
export interface Series {
  readonly constant: Row;
  /** By axis, then by moment. */
  readonly first: Matrix;
  /** By two axes, and symmetric. */
  readonly second: Matrix;
}

/** ∂u/∂t + velocity · ∇u = ∇ · (diffusion ∇u), in lattice units. */
export interface Equation {
  readonly velocity: Row;
  readonly diffusion: Matrix;
}

/** The terms of each moment's stencil. */
export type Start = readonly (readonly Term[])[];

/** The equation whose solution after this many steps is the series: its logarithm over the steps. */
function equationOf({ constant: [scale], first, second }: Series, steps: number): Equation {
  const drift = first.map(([value]) => value.div(scale));
  return {
    velocity: drift.map((value) => value.neg().div(steps)),
    diffusion: second.map((row, a) =>
      row.map((value, b) => value.div(scale).sub(drift[a].mul(drift[b]).mul(half)).div(steps)),
    ),
  };
}

export function seriesOf(start: Start, dimensions: number): Series {
  const axes = range(dimensions);
  const moment = (terms: readonly Term[], factor: (shift: readonly number[]) => number): Fraction =>
    total(terms.map(({ shift, weight }) => weight.mul(factor(shift))));
  return {
    constant: start.map((terms) => moment(terms, () => 1)),
    first: axes.map((a) => start.map((terms) => moment(terms, (shift) => -shift[a]))),
    second: axes.map((a) => axes.map((b) => moment(start[0], (shift) => shift[a] * shift[b]).mul(half))),
  };
}

/** A scheme's steps, expanded for smooth data. */
export class Expansion {
  private readonly axes: number[];
  private readonly generators: readonly Matrix[];

  constructor(
    private readonly scheme: Scheme,
    private readonly equilibrium = scheme.equilibrium,
  ) {
    const { moments, inverse, velocities } = scheme;
    this.axes = range(scheme.dimensions);
    this.generators = this.axes.map((axis) =>
      product(
        moments.map((row) => row.map((value, direction) => value.mul(velocities[direction][axis]))),
        inverse,
      ),
    );
  }

  /** The equation that the scheme follows once the start is forgotten. */
  get bulk(): Equation {
    return equationOf(this.advance(this.slowMode()), 1);
  }

  /** The equations of the first step, of the first two together, and so on (Bellotti 2024, §4). */
  starting(start: Series, count: number): Equation[] {
    let series = start;
    return range(count).map((step) => equationOf((series = this.advance(series)), step + 1));
  }

  /** The moments that a step only multiplies by a factor. To leading order they are `constant`, which collision keeps. */
  slowMode(constant = this.equilibrium): Series {
    const { relaxation } = this.scheme;
    const second = this.axes.map(() => this.axes.map(() => zero));
    const { first } = this.advance({ constant, first: this.axes.map(() => constant.map(() => zero)), second });
    const balance = (gains: Row): Row =>
      gains.map((gain, index) =>
        isZero(relaxation[index]) || !index ? zero : gain.sub(gains[0].mul(constant[index])).div(relaxation[index]),
      );
    return { constant, first: first.map(balance), second };
  }

  advance({ constant, first, second }: Series): Series {
    const { scheme, generators } = this;
    const relaxed = scheme.collide(constant, this.equilibrium);
    const slopes = first.map((values) => scheme.collide(values, this.equilibrium));
    const fluxes = generators.map((generator) => transform(generator, relaxed));
    const gains = generators.map(([row]) =>
      this.axes.map((b) => inner(row, fluxes[b]).mul(half).sub(inner(row, slopes[b]))),
    );
    return {
      constant: relaxed,
      first: slopes.map((values, axis) => values.map((value, index) => value.sub(fluxes[axis][index]))),
      second: second.map((row, a) => row.map((value, b) => value.add(gains[a][b].add(gains[b][a]).mul(half)))),
    };
  }

  /**
   * Under diffusive scaling, the moments that carry the first one's flux lie within O(Δx) of values at which nothing
   * is advected. This sets them to those values, or gives nothing if there are none.
   */
  atRest(moments: Row): Row | undefined {
    const fluxes = this.generators.map(([row]) => row);
    const size = moments.length - 1;
    const { rows, pivots } = eliminate(
      fluxes.map(([own, ...others]) => [...others, own.neg()]),
      size,
    );
    if (pivots.some((pivot, axis) => pivot < 0 && !isZero(rows[axis][size]))) return undefined;
    return transpose(fluxes).map((carried, index) =>
      !index || carried.every(isZero)
        ? moments[index]
        : (rows[pivots.indexOf(index - 1)]?.[size] ?? zero).mul(moments[0]),
    );
  }
}

/** A moment other than the first that never relaxes and yet enters the first one's equation. */
export function drivingMoment(scheme: Scheme): number | undefined {
  const conserved = range(scheme.size).filter((index) => index && isZero(scheme.relaxation[index]));
  if (!conserved.length) return undefined;
  const expansion = new Expansion(scheme);
  return conserved.find((index) => {
    const { first, second } = expansion.advance(expansion.slowMode(unit(scheme.size, index)));
    return ![...first.map(([value]) => value), ...second.flat()].every(isZero);
  });
}
