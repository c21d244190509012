import * as z from 'zod';
import { builtIn } from '../../systems/index.js';
import { quote } from '../engine/index.js';
import type { Plugin } from '../plugin/index.js';
import { conform } from './issues.js';
import type { Platform } from './platform.js';
import { Registry } from './registry.js';
import { fixedKeys } from './schema.js';
import { problemAt, SceneError } from './source.js';
import type { SceneSource } from './source.js';

/** The built-in physics, the plug-ins that the scene lists, and those that the program gave. */
export async function loadRegistry(
  source: SceneSource,
  platform: Platform,
  given: readonly Plugin[] = [],
): Promise<Registry> {
  const listed: Plugin[] = [];
  for (const [index, path] of conform(z.object({ plugins: fixedKeys.plugins }), source).plugins.entries()) {
    try {
      const plugin = ((await platform.importModule(path, source.name)) as { default?: Plugin }).default;
      if (typeof plugin !== 'object' || !plugin)
        throw new Error('its default export is not a plug-in; export definePlugin({ … })');
      listed.push(plugin);
    } catch (error) {
      throw new SceneError([
        problemAt(source, ['plugins', index], `cannot load ${quote(path)}: ${(error as Error).message}`),
      ]);
    }
  }
  return new Registry([...builtIn, ...listed, ...given]);
}
