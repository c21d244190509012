import * as z from 'zod';
import { quote } from '../engine/index.js';
import { divide, evaluate, evaluator, multiply, Parameter, range, scale } from '../kernel/index.js';
import type { Scalar, Vector } from '../kernel/index.js';
import { describeDimension, dimensionOf, remedyForDimension, sameDimension, unitName } from './dimension.js';
import type { Kind } from './dimension.js';
import type { Parameters } from './parameters.js';
import { parseTerm, variableNames } from './term.js';
import type { Term } from './term.js';
import type { Units } from './units.js';

export interface Limits {
  /** Whether it may be a formula in t, or in x, y, z and t. */
  readonly varies?: 'in time' | 'everywhere';
  /** Bounds, in the scene's units. */
  readonly above?: number;
  readonly least?: number;
  readonly most?: number;
  readonly whole?: boolean;
}

/** A number, a number with a unit, or a formula, as a scene gave it. */
export class Quantity {
  private term!: Term;
  private units!: Units;
  private parameters!: Parameters;

  /** Without a kind, it may have any dimension and is not converted. */
  constructor(
    readonly source: number | string,
    readonly kind: Kind | 'any',
    private readonly limits: Limits = {},
  ) {}

  /** Throws a SyntaxError that gives the cause and the remedy. */
  bind(parameters: Parameters, units: Units): this {
    const term = parseTerm(this.source, parameters);
    [this.term, this.units, this.parameters] = [term, units, parameters];
    const { kind } = this;
    const { varies, above, least, most, whole } = this.limits;
    const expected = kind === 'any' ? undefined : dimensionOf(kind, units.axes);
    if (expected && term.dimension && !sameDimension(expected, term.dimension)) {
      const [wanted, given] = [
        describeDimension(expected, units.axes, kind),
        describeDimension(term.dimension, units.axes),
      ];
      const remedy = remedyForDimension(kind, term.dimension, units.axes);
      throw new SyntaxError(`expected ${wanted}, but ${quote(this.source)} is ${given}. ${remedy}`);
    }
    if ((this.variesInSpace && varies !== 'everywhere') || (this.variesInTime && !varies)) {
      throw new SyntaxError(
        `it cannot depend on ${varies ? 'x, y or z' : 'x, y, z or t'}. Use numbers and params only.`,
      );
    }
    if (this.variesInSpace || this.variesInTime) return this;
    const { value } = this;
    const broken = [
      !Number.isFinite(value) && 'a finite number',
      above !== undefined && value <= above && `greater than ${above}`,
      least !== undefined && value < least && `at least ${least}`,
      most !== undefined && value > most && `at most ${most}`,
      whole && Math.abs(value - Math.round(value)) > 1e-9 * Math.abs(value) && 'a whole number',
    ].find(Boolean);
    if (broken) throw new SyntaxError(`${value} is impossible here. It must be ${broken}.`);
    return this;
  }

  /** The params and variables that it depends on. */
  get names(): ReadonlySet<string> {
    return this.term.names;
  }

  get variesInSpace(): boolean {
    return variableNames.slice(0, 3).some((name) => this.term.names.has(name));
  }

  get variesInTime(): boolean {
    return this.term.names.has('t');
  }

  /** Its present value, in the scene's units. */
  get value(): number {
    const value = evaluate(
      this.term.value({ time: this.variesInTime ? multiply(this.units.clock, this.units.dt || 0) : 0 }),
    );
    return this.limits.whole && Math.abs(value - Math.round(value)) <= 1e-9 * Math.abs(value)
      ? Math.round(value)
      : value;
  }

  /** Its present value, in lattice units. */
  get number(): number {
    return this.value / this.scale;
  }

  /** For kernels, in lattice units. It follows the time, and params that are set during the run. */
  get lattice(): Scalar {
    return this.at([]);
  }

  /** `lattice`, at a position in cells, and at a time in steps if that is not the present. */
  at(position: Vector, step?: Scalar): Scalar {
    const { dx, dt, clock } = this.units;
    for (const name of this.term.names) this.parameters.followed.add(name);
    return divide(this.term.value({ position: scale(dx, position), time: multiply(step ?? clock, dt) }), this.scale);
  }

  /** A function for the host: from a position in cells and a time in the scene's units, to the scene's units. */
  sampler(): (position: readonly number[], time?: number) => number {
    const [clock, ...axes] = range(1 + this.units.axes).map(() => new Parameter(0));
    const compute = evaluator([this.term.value({ position: scale(this.units.dx, axes), time: clock })]);
    return (position, time = 0) => {
      for (let axis = 0; axis < axes.length; axis++) axes[axis].value = position[axis];
      clock.value = time;
      return compute()[0];
    };
  }

  toJSON(): number | string {
    return this.source;
  }

  private get scale(): number {
    return this.kind === 'any' ? 1 : this.units.scale(this.kind);
  }
}

/** One quantity for each axis. */
export class VectorQuantity {
  constructor(readonly components: readonly Quantity[]) {}

  get value(): number[] {
    return this.components.map(({ value }) => value);
  }

  get numbers(): number[] {
    return this.components.map(({ number }) => number);
  }

  get lattice(): Scalar[] {
    return this.at([]);
  }

  at(position: Vector, step?: Scalar): Scalar[] {
    return this.components.map((component) => component.at(position, step));
  }

  toJSON(): readonly Quantity[] {
    return this.components;
  }
}

export const numberOrFormula = z.union([z.number(), z.string()]);

/** The schema of a quantity. Its kind and limits also reach the JSON Schema, for editors and the reference. */
export function quantity(kind: Kind | 'any', limits?: Limits): z.ZodType<Quantity, number | string> {
  const { varies, above, least, most, whole } = limits ?? {};
  const name = kind === 'any' ? 'number or formula' : typeof kind === 'string' ? kind : `value in ${unitName(kind)}`;
  const variables = varies ? ` in ${varies === 'everywhere' ? 'x, y, z, t' : 't'}` : '';
  const bounds = Object.entries({ exclusiveMinimum: above, minimum: least, maximum: most });
  return numberOrFormula
    .meta({
      title: `${whole ? 'whole ' : ''}${name}${variables}`,
      ...Object.fromEntries(bounds.filter(([, bound]) => bound !== undefined)),
    })
    .transform((source) => new Quantity(source, kind, limits));
}

/** The schema of a list with one quantity for each axis. */
export function vector(kind: Kind, limits?: Limits): z.ZodType<VectorQuantity, readonly (number | string)[]> {
  return z
    .array(quantity(kind, limits))
    .meta({ title: 'vector', minItems: 2, maxItems: 3 })
    .transform((components) => new VectorQuantity(components));
}
