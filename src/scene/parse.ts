import { InputError, quote, suggest } from '../engine/index.js';
import { Quantity, Units, VectorQuantity } from '../units/index.js';
import { ParameterError, Parameters } from '../units/parameters.js';
import { conform } from './issues.js';
import type { Registry } from './registry.js';
import { sceneSchema } from './schema.js';
import type { SceneData } from './schema.js';
import { problemAt, SceneError } from './source.js';
import type { Path, Problem, SceneSource } from './source.js';

export type Overrides = Readonly<Record<string, number | string>>;

/** A scene that has passed its schema, with every quantity tied to the params. */
export class ParsedScene {
  readonly data: SceneData;
  readonly parameters: Parameters;
  readonly units: Units;
  private readonly paths = new WeakMap<object, Path>();

  constructor(
    readonly source: SceneSource,
    registry: Registry,
    private readonly overrides: Overrides = {},
  ) {
    const data = (this.data = conform(sceneSchema(registry), source));
    const sources = new Map(Object.entries(data.params));
    for (const [name, value] of Object.entries(overrides)) {
      if (!sources.has(name))
        throw new InputError(
          `${source.name}: there is no parameter ${quote(name)} to set. ${suggest(name, sources.keys())}`,
        );
      sources.set(name, value);
    }
    data.params = Object.fromEntries(sources);
    this.units = new Units(data.units, data.domain.size.length);
    this.parameters = new Parameters(sources, data.units === 'si', this.units.axes);
    for (const name of sources.keys()) this.attempt(['params', name], () => this.parameters.parameter(name));
    this.bind(data, []);
  }

  problem(subject: object | undefined, message: string, key?: string): Problem {
    const path = subject && this.paths.get(subject);
    return path
      ? problemAt(this.source, key ? [...path, key] : path, message)
      : { file: this.source.name, path: '', message };
  }

  fail(subject: object, message: string, key?: string): never {
    throw new SceneError([this.problem(subject, message, key)]);
  }

  /** In the order of the file, which an object forgets for names that are numbers. */
  entries<Value>(record: Record<string, Value>): [string, Value][] {
    const place = (name: string): number => {
      const position = this.source.locate?.([...(this.paths.get(record) ?? []), name]);
      return position ? position.line * 1e6 + position.column : 0;
    };
    const entries = Object.entries(record);
    return entries.some(([name]) => /^\d+$/.test(name)) ? entries.sort(([a], [b]) => place(a) - place(b)) : entries;
  }

  /** Ties the quantities in a part of the scene to the params, and notes where each object came from. */
  bind(value: unknown, path: Path): void {
    if (typeof value !== 'object' || !value) return;
    this.paths.set(value, path);
    if (value instanceof Quantity) {
      this.attempt(path, () => value.bind(this.parameters, this.units));
      const isStructure = path[0] === 'domain' || (path[0] === 'entities' && path[2] === 'shape');
      for (const name of isStructure ? value.names : []) this.parameters.structural.add(name);
      return;
    }
    const isVector = value instanceof VectorQuantity;
    if (isVector && value.components.length !== this.units.axes) {
      this.fail(
        value,
        `it has ${value.components.length} entries, but the domain has ${this.units.axes} axes. Give one for each axis.`,
      );
    }
    const children = isVector ? value.components : value;
    for (const [key, child] of Array.isArray(children) ? children.entries() : Object.entries(children))
      this.bind(child, [...path, key]);
  }

  private attempt(path: Path, action: () => unknown): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      if (!(error instanceof ParameterError)) throw new SceneError([problemAt(this.source, path, error.message)]);
      const origin = Object.hasOwn(this.overrides, error.parameter) ? 'in the value that was set for this run, ' : '';
      throw new SceneError([problemAt(this.source, ['params', error.parameter], origin + error.message)]);
    }
  }
}
