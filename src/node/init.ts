import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { InputError, quote, suggest } from '../engine/index.js';
import { sceneJsonSchema } from '../scene/json-schema.js';
import type { JsonSchema } from '../scene/json-schema.js';
import { loadRegistry } from '../scene/plugins.js';
import type { SceneSource } from '../scene/source.js';
import { pathKeys } from '../scene/yaml.js';
import { nodePlatform } from './platform.js';
import { bundledPath, bundledScenes, loadSource } from './scenes.js';

const schemaOf = async (source: SceneSource): Promise<JsonSchema> =>
  sceneJsonSchema((await loadRegistry(source, nodePlatform)).plugins);

const schemaBeside = (scene: string): string => join(dirname(scene), `${basename(scene, extname(scene))}.schema.json`);

async function write(path: string, content: string | Uint8Array): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, content);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${(error as Error).message}. Choose another place.`, { cause: error });
  }
}

/** Writes the JSON Schema of a scene file, with the keys of its plug-ins, beside it. Returns its path. */
export async function writeSceneSchema(scene: string): Promise<string> {
  const schema = await schemaOf(await loadSource(scene));
  await write(schemaBeside(scene), `${JSON.stringify(schema, undefined, 2)}\n`);
  return schemaBeside(scene);
}

/** The geometry and plug-ins that a scene names. */
function filesIn(data: unknown): string[] {
  if (typeof data !== 'object' || !data) return [];
  return Object.entries(data).flatMap(([key, value]) => (pathKeys.includes(key) ? value : filesIn(value)));
}

function commented(text: string, path: string, { properties = {} }: JsonSchema): string {
  const name = /^[\w.-]+$/.test(basename(path)) ? basename(path) : quote(basename(path));
  const explained = text.replace(/^(\w+):/gm, (line, key: string) => {
    const { description } = properties[key] as JsonSchema;
    return key === 'description' ? line : `\n${description ? `# ${description}\n` : ''}${line}`;
  });
  return `# yaml-language-server: $schema=./${encodeURIComponent(basename(schemaBeside(path)))}
# See what would run with "meniscus check ${name}", and run it with "meniscus run ${name}".
# A number may have a unit, such as 2 mm, or be a formula over the params. A bare one is in the scene's units.
${explained}`;
}

/**
 * Copies a bundled scene, with comments, its JSON Schema and the files that it needs. `out` is a folder or a file that
 * ends in .yaml. It replaces no scene, geometry or plug-in. Returns the paths, the scene's first.
 */
export async function initScene(example?: string, out = '.'): Promise<string[]> {
  if (example !== undefined && !bundledScenes().includes(example))
    throw new InputError(`There is no example ${quote(example)}. ${suggest(example, bundledScenes())}`);
  const path = /\.ya?ml$/i.test(out) ? out : join(out, `${example ?? 'scene'}.yaml`);
  const source = await loadSource(bundledPath(example ?? 'starter'));
  const files = new Map<string, Buffer>();
  files.set(path, Buffer.from(commented(await readFile(source.name, 'utf8'), path, await schemaOf(source))));
  for (const file of filesIn(source.data))
    files.set(join(dirname(path), file), await readFile(join(dirname(source.name), file)));
  for (const [file, content] of files) {
    const isShared = file !== path && content.equals(await readFile(file).catch(() => Buffer.of()));
    if (existsSync(file) && !isShared)
      throw new InputError(`${file} exists already. Move it, or name another place with --out.`);
  }
  for (const [file, content] of files) await write(file, content);
  return [...files.keys(), await writeSceneSchema(path)];
}
