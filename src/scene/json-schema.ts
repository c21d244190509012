import * as z from 'zod';
import { builtIn } from '../../systems/index.js';
import { shapeSchema } from '../geometry/index.js';
import type { Plugin } from '../plugin/index.js';
import { Registry } from './registry.js';
import { sceneSchema } from './schema.js';

export type JsonSchema = z.core.JSONSchema.BaseSchema;

/** For editors: the keys of scenes that use the built-in physics and these plug-ins. */
export function sceneJsonSchema(plugins: readonly Plugin[] = []): JsonSchema {
  const schema = z.toJSONSchema(sceneSchema(new Registry([...builtIn, ...plugins])), {
    io: 'input',
    // The newest draft that editors know in full.
    target: 'draft-7',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      if (zodSchema === (shapeSchema as unknown)) jsonSchema.title = 'shape';
      // Names are checked in a second step, which gives the better message.
      const { def } = zodSchema._zod;
      if (def.type === 'pipe' && def.out instanceof z.ZodEnum) jsonSchema.enum = def.out.options;
    },
  });
  return { title: 'Meniscus scene', ...schema };
}
