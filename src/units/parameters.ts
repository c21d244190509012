import { InputError, quote, suggest } from '../engine/index.js';
import { evaluate, Parameter } from '../kernel/index.js';
import type { Scalar } from '../kernel/index.js';
import { describeDimension, sameDimension, unitName } from './dimension.js';
import { parseTerm, variableNames } from './term.js';
import type { Moment, Scope, Term } from './term.js';

/** A mistake in one of the params, which may come to light while another is read. */
export class ParameterError extends SyntaxError {
  constructor(
    readonly parameter: string,
    message: string,
  ) {
    super(message);
  }
}

const longestChain = 200;

/** Params that each use the one before twice would otherwise take exponential time. */
function remembered(term: Term): Term['value'] {
  const values = new WeakMap<Moment, Scalar>();
  return (moment) => values.get(moment) ?? values.set(moment, term.value(moment)).get(moment)!;
}

/** A scene's `params`. Those that are plain values can be changed while it runs, without recompiling. */
export class Parameters implements Scope {
  readonly parameterNames: readonly string[];
  /** The names that kernels follow. The others were used once, to set the scene up. */
  readonly followed = new Set<string>();
  /** The names that size the grid or a shape. Setting one during a run would change only half of the scene. */
  readonly structural = new Set<string>();
  private readonly terms = new Map<string, Term | 'resolving'>();
  private readonly values = new Map<string, Parameter>();
  private resolving = 0;

  constructor(
    private readonly sources: ReadonlyMap<string, number | string>,
    readonly si: boolean,
    readonly axes: number,
  ) {
    this.parameterNames = [...sources.keys()];
  }

  parameter(name: string): Term {
    const known = this.terms.get(name);
    if (known === 'resolving')
      throw new SyntaxError(`${quote(name)} is defined through itself. Give one of those params a value.`);
    if (known) return known;
    try {
      if (++this.resolving > longestChain)
        throw new SyntaxError(`it ends a chain of over ${longestChain} params. Shorten it.`);
      return this.define(name);
    } catch (error) {
      throw error instanceof SyntaxError && !(error instanceof ParameterError)
        ? new ParameterError(name, error.message)
        : error;
    } finally {
      this.resolving--;
    }
  }

  private define(name: string): Term {
    if (
      !/^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(name) ||
      [...variableNames, 'pi', 'π', 'true', 'false', 'null', 'this'].includes(name)
    ) {
      throw new SyntaxError(
        `${quote(name)} cannot name a parameter. Use letters, digits and "_", but not x, y, z, t or pi.`,
      );
    }
    this.terms.set(name, 'resolving');
    const parsed = parseTerm(this.sources.get(name)!, this);
    const term: Term = {
      ...parsed,
      origin: parsed.origin === 'literal' ? 'unit' : parsed.origin,
      names: new Set([name, ...parsed.names]),
      depth: parsed.depth + 1,
      value: remembered(parsed),
    };
    if (!parsed.names.size) {
      const parameter = new Parameter(finite(parsed));
      this.values.set(name, parameter);
      term.value = () => parameter;
    }
    this.terms.set(name, term);
    return term;
  }

  /** The plain values, in the scene's units. `live` ones can be set during a run. */
  list(): { name: string; value: number; unit: string; live: boolean }[] {
    return [...this.values].map(([name, { value }]) => {
      const { dimension } = this.parameter(name);
      return { name, value, unit: dimension ? unitName(dimension) : '', live: this.isLive(name) };
    });
  }

  private isLive(name: string): boolean {
    return this.followed.has(name) && !this.structural.has(name);
  }

  set(name: string, source: number | string): void {
    const parameter = this.values.get(name);
    if (!this.sources.has(name))
      throw new InputError(`The scene has no parameter ${quote(name)}. ${suggest(name, this.parameterNames)}`);
    if (!parameter)
      throw new InputError(`The parameter ${quote(name)} is a formula. Set the params that it is made of.`);
    if (!this.isLive(name))
      throw new InputError(`The parameter ${quote(name)} shapes the start of the run. Start again with the new value.`);
    try {
      const term = parseTerm(source, this);
      const expected = this.parameter(name).dimension;
      if (term.names.size) throw new SyntaxError('it takes a number, not a formula over other names.');
      if (expected && term.dimension && !sameDimension(expected, term.dimension)) {
        throw new SyntaxError(
          `it is ${describeDimension(expected, this.axes)}, not ${describeDimension(term.dimension, this.axes)}.`,
        );
      }
      parameter.value = finite(term);
    } catch (error) {
      throw new InputError(`Cannot set ${quote(name)}: ${(error as Error).message}`, { cause: error });
    }
  }
}

function finite(term: Term): number {
  const value = evaluate(term.value({}));
  if (!Number.isFinite(value)) throw new SyntaxError(`its value is ${value}. Look for a division by zero.`);
  return value;
}
