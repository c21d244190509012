import type * as z from 'zod';
import type { builtIn } from '../../systems/index.js';
import type { Model, Plugin, Probe, SceneComponent } from '../plugin/index.js';
import type { fixedKeys } from './schema.js';

type BuiltIn = (typeof builtIn)[number];
type Members<Plugins extends Plugin, Key extends keyof Plugin> =
  Plugins extends Record<Key, readonly (infer Member)[]> ? Member : never;
type Input<Keys extends z.ZodRawShape> = keyof Keys extends never ? unknown : z.input<z.ZodObject<Keys>>;

type ModelInput<Each> = Each extends Model<infer Name, infer Keys> ? Name | ({ type: Name } & Input<Keys>) : never;
type ProbeInput<Each> = Each extends Probe<infer Type, infer Keys> ? { type: Type } & Input<Keys> : never;
type EntityInput<Each> = {
  [Component in Extract<Each, SceneComponent> as Component['name']]?: z.input<Component['schema']>;
};

/** A scene as TypeScript writes it. Name the types of your plug-ins to get their keys too. */
export type Scene<Extra extends Plugin = never> = z.input<z.ZodObject<typeof fixedKeys>> & {
  model?: 'auto' | ModelInput<Members<BuiltIn | Extra, 'models'>>;
  entities?: Record<string, EntityInput<Members<BuiltIn | Extra, 'components'>>>;
  probes?: Record<string, ProbeInput<Members<BuiltIn | Extra, 'probes'>>>;
};

export const defineScene = <Extra extends Plugin = never>(scene: Scene<NoInfer<Extra>>): Scene<Extra> => scene;
