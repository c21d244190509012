import { register } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const libraryKey = 'meniscus library';

// Node runs these hooks on a thread of its own, so they travel as text. A plug-in must get the very library that is
// running, wherever its folder lies: a second copy would have classes of its own.
const hooks = `
import * as modules from 'node:module';
import { readFile } from 'node:fs/promises';
let settings;
export const initialize = (data) => void (settings = data);

export async function resolve(specifier, context, next) {
  if (specifier === 'meniscus' || specifier === 'meniscus/plugin') return { url: 'meniscus:library', shortCircuit: true };
  try {
    return await next(specifier, context);
  } catch (error) {
    if (specifier === 'rxjs') return next(specifier, { ...context, parentURL: settings.home });
    if (isTyped(context.parentURL) && specifier.endsWith('.js')) return next(specifier.replace(/js$/, 'ts'), context);
    throw error;
  }
}

const isTyped = (url = '') => /^file:.*[.]m?ts$/.test(url);

async function stripTypes(text, url) {
  if (modules.stripTypeScriptTypes) return modules.stripTypeScriptTypes(text);
  for (const from of [url, settings.home]) {
    let esbuild;
    try {
      esbuild = modules.createRequire(from)('esbuild');
    } catch {
      continue;
    }
    return (await esbuild.transform(text, { loader: 'ts', format: 'esm', sourcefile: url })).code;
  }
  throw new Error('TypeScript needs Node 22.13 or later, or the package esbuild. Install one, or write JavaScript');
}

export async function load(url, context, next) {
  if (url === 'meniscus:library') return { format: 'module', source: settings.library, shortCircuit: true };
  if (!isTyped(url)) return next(url, context);
  return { format: 'module', source: await stripTypes(await readFile(new URL(url), 'utf8'), url), shortCircuit: true };
}
`;

let registered: Promise<void> | undefined;

async function registerHooks(): Promise<void> {
  const library = await import('../node.js');
  Object.defineProperty(globalThis, Symbol.for(libraryKey), { value: library, configurable: true });
  const source = `export const { ${Object.keys(library).join(', ')} } = globalThis[Symbol.for('${libraryKey}')];`;
  register(`data:text/javascript,${encodeURIComponent(hooks)}`, { data: { library: source, home: import.meta.url } });
}

/** Imports a scene's plug-in, which may import `meniscus` and `rxjs` without having installed them. */
export async function importModule(path: string, scene: string): Promise<unknown> {
  await (registered ??= registerHooks());
  return import(pathToFileURL(resolve(dirname(scene), path)).href);
}
