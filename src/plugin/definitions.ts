import type * as z from 'zod';
import type { Component, Host, System } from '../engine/index.js';
import type { Context } from './context.js';
import type { Run } from './run.js';

/** A component that scenes can give to an entity, under its name. */
export interface SceneComponent<Name extends string = string, Schema extends z.ZodType = z.ZodType> extends Component<
  z.output<Schema>
> {
  readonly name: Name;
  readonly schema: Schema;
}

export type Options<Keys extends z.ZodRawShape> = z.output<z.ZodObject<Keys>>;

/** In the scene's units. `null` stands for a value that does not exist, such as the centroid of no drop. */
export type Reading = number | null | readonly Reading[] | { readonly [name: string]: Reading };

export type Measurement = (host: Host) => Promise<Reading>;

export interface Probe<Type extends string = string, Keys extends z.ZodRawShape = z.ZodRawShape> {
  readonly type: Type;
  readonly summary: string;
  readonly options: Keys;
  /** Keys of the reading that are left out of probes.csv, because they are long or change their length. */
  readonly lists?: readonly string[];
  create(options: Options<Keys>, context: Context): Measurement | Promise<Measurement>;
}

/** A method. Until `build`, the time step is not known, so only the scene's own units can be used. */
export interface Model<Name extends string = string, Keys extends z.ZodRawShape = z.ZodRawShape> {
  readonly name: Name;
  readonly summary: string;
  readonly options: Keys;
  /** For a method that does not conserve mass to round-off: the share of a fluid that 100 steps may lose. */
  readonly massError?: number;
  /**
   * The greatest kinematic viscosity, in lattice units, that it bears in a cell. Giving it promises that the model has
   * `mixViscosity` and follows the fields `Viscosity` and `Force`. Without it, it declines non-Newtonian fluids.
   */
  readonly viscosityLimit?: number | { of(options: Options<Keys>): number }['of'];
  /** Why it cannot do what the scene asks, completing "it …". Nothing when it can. */
  decline(context: Context): string | undefined;
  /** For `model: auto`: of the models that accept the scene, the highest score wins. */
  recommend?(context: Context): { score: number; reason: string } | undefined;
  /** The longest time step that suits the scene, in seconds. */
  timeStep(options: Options<Keys>, context: Context): number | Promise<number>;
  /** For a method whose physics depends on the step: it is then not rounded down. */
  readonly exactTimeStep?: boolean;
  build(options: Options<Keys>, context: Context): System[] | Promise<System[]>;
}

export interface Plugin {
  readonly components?: readonly SceneComponent[];
  readonly probes?: readonly Probe[];
  readonly models?: readonly Model[];
  /** Runs before a model is chosen, to refuse components that make no sense together. */
  check?(context: Context): void | Promise<void>;
  /** The longest time step that its systems bear, in seconds. It can only shorten the model's. */
  timeStep?(context: Context): number | Promise<number>;
  /** Runs after the model is built, to add systems and output fields. */
  setup?(context: Context): void | Promise<void>;
  /** Runs before the first step of a new or a resumed run, to join its streams. */
  start?(run: Run): void | Promise<void>;
}

export const defineComponent = <Name extends string, Schema extends z.ZodType>(component: {
  name: Name;
  schema: Schema;
}): SceneComponent<Name, Schema> => component;
export const defineProbe = <Type extends string, Keys extends z.ZodRawShape>(
  probe: Probe<Type, Keys>,
): Probe<Type, Keys> => probe;
export const defineModel = <Name extends string, Keys extends z.ZodRawShape>(
  model: Model<Name, Keys>,
): Model<Name, Keys> => model;
export const definePlugin = <Definition extends Plugin>(plugin: Definition): Definition => plugin;
