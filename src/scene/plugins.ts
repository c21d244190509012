import * as z from 'zod';
import { builtIn } from '../../systems/index.js';
import { InputError, quote, suggest, SystemError } from '../engine/index.js';
import * as library from '../index.js';
import type { Plugin } from '../plugin/index.js';
import { conform } from './issues.js';
import type { Platform } from './platform.js';
import { Registry } from './registry.js';
import { fixedKeys } from './schema.js';
import { problemAt, SceneError } from './source.js';
import type { SceneSource } from './source.js';

/** What each member of a plug-in's lists must have. */
const lists: Readonly<Record<string, readonly string[]>> = {
  components: ['name', 'schema'],
  probes: ['type', 'options', 'create'],
  models: ['name', 'options', 'decline', 'timeStep', 'build'],
};
const hooks = ['check', 'timeStep', 'setup', 'start'] as const;

/** Plug-ins may be plain JavaScript, where nothing else would catch a misspelt key. */
function faultOf(plugin: unknown): string | undefined {
  if (typeof plugin !== 'object' || !plugin) return 'it is not a plug-in. Make it definePlugin({ … }).';
  const keys = [...Object.keys(lists), ...hooks];
  for (const [key, value] of Object.entries(plugin)) {
    if (!keys.includes(key)) return `a plug-in has no key ${quote(key)}. ${suggest(key, keys)}`;
    if (value === undefined) continue;
    if (!lists[key] && typeof value !== 'function') return `its "${key}" is not a function. Make it one.`;
    if (!lists[key]) continue;
    if (!Array.isArray(value)) return `its "${key}" is not a list. Put it in brackets.`;
    const lacking = lists[key].find((part) => value.some((member) => member?.[part] === undefined));
    if (lacking) return `one of its ${key} has no "${lacking}". Each needs: ${lists[key].join(', ')}.`;
  }
  return undefined;
}

/** The plug-in, with its name in any error that its hooks throw by mistake. */
function accountable(plugin: Plugin, label: string): Plugin {
  const guarded = hooks.flatMap((hook) => {
    const original = plugin[hook] as ((argument: unknown) => unknown) | undefined;
    const call = async (argument: unknown): Promise<unknown> => {
      try {
        return await original!.call(plugin, argument);
      } catch (error) {
        if (error instanceof InputError) throw error;
        throw new SystemError(`${label} failed in "${hook}": ${(error as Error)?.message ?? error}`, { cause: error });
      }
    };
    return original ? [[hook, call]] : [];
  });
  return { ...plugin, ...Object.fromEntries(guarded) };
}

/** The built-in physics, the plug-ins that the scene lists, and those that the program gave. */
export async function loadRegistry(
  source: SceneSource,
  platform: Platform,
  given: readonly Plugin[] = [],
): Promise<Registry> {
  const plugins: Plugin[] = [...builtIn];
  for (const [index, path] of conform(z.object({ plugins: fixedKeys.plugins }), source).plugins.entries()) {
    try {
      const exported = ((await platform.importModule(path, source.name)) as { default?: unknown }).default;
      const plugin = typeof exported === 'function' ? await exported(library) : exported;
      const fault = faultOf(plugin);
      if (fault) throw new Error(`in its default export, ${fault}`);
      plugins.push(accountable(plugin, `The plug-in ${quote(path)}`));
    } catch (error) {
      throw new SceneError([
        problemAt(source, ['plugins', index], `cannot load ${quote(path)}: ${(error as Error)?.message ?? error}`),
      ]);
    }
  }
  given.forEach((plugin, index) => {
    const [label, fault] = [`Plug-in ${index + 1} of the options`, faultOf(plugin)];
    if (fault) throw new InputError(`${label}: ${fault}`);
    plugins.push(accountable(plugin, label));
  });
  return new Registry(plugins);
}
