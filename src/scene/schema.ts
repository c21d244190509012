import * as z from 'zod';
import { fluidSchema, interfaceSchema } from '../../components/index.js';
import { quantity, vector } from '../units/index.js';
import { numberOrFormula } from '../units/quantity.js';
import type { Registry } from './registry.js';

export const axisNames = ['x', 'y', 'z'] as const;
export const formats = ['vtk', 'npy', 'csv', 'png', 'gif'] as const;

const named = <Schema extends z.ZodType>(schema: Schema): z.ZodRecord<z.ZodString, Schema> =>
  z.record(z.string(), schema);
const interval = quantity('time', { above: 0 });

/** The keys whose schema is the same whatever plug-ins there are. */
export const fixedKeys = {
  description: z.string().optional().describe('What the scene shows, in a sentence.'),
  units: z.enum(['si', 'lattice']).default('si').describe('In lattice units the cell size and the time step are 1.'),
  params: named(numberOrFormula).default({}).describe('Named values for formulas, which --set can override.'),
  plugins: z.array(z.string()).default([]).describe('Modules to load, relative to the scene. They run as code.'),
  precision: z.enum(['f32', 'f64']).default('f32').describe('f64 takes twice the memory.'),
  domain: z
    .strictObject({
      size: z
        .array(quantity('length', { above: 0 }))
        .min(2)
        .max(3)
        .describe('Two entries for 2D, three for 3D.'),
      cells: vector('number', { least: 1, whole: true })
        .optional()
        .describe('The resolution, in SI units. Cells are cubes.'),
      spacing: quantity('length', { above: 0 }).optional().describe('The size of a cell, in place of "cells".'),
      periodic: z
        .array(z.enum(axisNames))
        .default([])
        .describe('Other faces are resting walls unless an entity claims them.'),
    })
    .describe('The box from 0 to "size", and its grid.'),
  fluids: named(fluidSchema).describe('The first one fills the domain.'),
  interfaces: z.array(interfaceSchema).default([]).describe('The tension between each pair of fluids.'),
  gravity: vector('acceleration', { varies: 'in time' }).optional().describe('An acceleration.'),
  force: vector('force per volume', { varies: 'everywhere' })
    .optional()
    .describe('On the fluid: minus a pressure gradient.'),
  systems: named(z.union([z.boolean(), z.strictObject({ backend: z.string() })]))
    .default({})
    .describe('For each system, its back end, or false to switch it off.'),
  run: z
    .strictObject({
      steps: quantity('number', { least: 0, whole: true }).optional(),
      time: quantity('time', { least: 0 }).optional(),
      steady: quantity('number', { above: 0 })
        .optional()
        .describe('Stop once the flow changes by less than this share.'),
      checkpointEvery: interval.optional().describe('Time between checkpoints.'),
      dt: interval.optional().describe('The time step. It is chosen for you unless given.'),
    })
    .describe('The run stops at the first limit that it reaches.'),
  output: z
    .strictObject({
      every: interval.optional().describe('Time between frames. The first and the last step are always written.'),
      probesEvery: interval
        .optional()
        .describe('Time between samples of the probes: as "every", or a hundredth of the run.'),
      fields: z.array(z.string()).optional(),
      formats: z.array(z.enum(formats)).optional(),
    })
    .prefault({})
    .describe('The frames that go into the output folder.'),
};

type Variant = z.ZodObject<{ type: z.ZodLiteral<string> }>;

function byType(
  entries: Iterable<[string, { options: z.ZodRawShape; summary: string }]>,
): z.ZodDiscriminatedUnion<[Variant, ...Variant[]]> {
  const variants = [...entries].map(([type, { options, summary }]) =>
    z.strictObject({ type: z.literal(type), ...options }).describe(summary),
  );
  return z.discriminatedUnion('type', variants as unknown as [Variant, ...Variant[]]);
}

export type Typed = { type: string } & Record<string, unknown>;

export type SceneData = z.output<z.ZodObject<typeof fixedKeys>> & {
  model: string | Typed;
  entities: Record<string, Record<string, unknown>>;
  probes: Record<string, Typed>;
};

export function sceneSchema({ components, models, probes }: Registry): z.ZodType<SceneData> {
  const entity = z.strictObject(
    Object.fromEntries([...components].map(([name, { schema }]) => [name, schema.optional()])),
  );
  const modelName = z.string().pipe(z.enum(['auto', ...models.keys()]));
  return z.strictObject({
    ...fixedKeys,
    model: z
      .union([modelName, byType([['auto', { options: {}, summary: 'Chosen from the fluids.' }], ...models])])
      .default('auto')
      .describe('The method. All take the same physical inputs, so this is the one line to change.'),
    entities: named(entity).default({}).describe('Walls, inlets, drops and the like, each under a name of yours.'),
    probes: named(byType(probes)).default({}).describe('What is measured, for probes.csv and the summary.'),
  });
}
