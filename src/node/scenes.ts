import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, quote, suggest } from '../engine/index.js';
import { sourceFromBytes } from '../scene/source.js';
import type { SceneSource } from '../scene/source.js';
import { limits } from '../scene/yaml.js';
import { readInput } from './input.js';

function packageFolder(folder = dirname(fileURLToPath(import.meta.url))): string {
  return existsSync(join(folder, 'package.json')) ? folder : packageFolder(dirname(folder));
}

export const packageRoot = packageFolder();
const bundledFolder = join(packageRoot, 'scenes');

export function bundledScenes(): string[] {
  return readdirSync(bundledFolder).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
}

export const bundledPath = (name: string): string => join(bundledFolder, `${name}.yaml`);

/** The path of a scene file or of a bundled scene. A file of that name wins. */
export function findScene(name: string): string {
  const found = existsSync(name) ? statSync(name) : undefined;
  if (found && !found.isDirectory()) return name;
  if (bundledScenes().includes(name)) return bundledPath(name);
  const cause = found ? 'is a folder, not a scene file' : 'is neither a file nor a bundled scene';
  throw new InputError(`${quote(name)} ${cause}. ${suggest(name, bundledScenes())}`);
}

/** A YAML or JSON file. */
export async function loadSource(path: string): Promise<SceneSource> {
  const bytes = await readInput(path, limits.bytes).catch((error: Error) => {
    throw new InputError(`Cannot read ${path}: ${error.message}. Check that it is the right file.`, { cause: error });
  });
  return sourceFromBytes(bytes, path);
}

export const loadScene = async (name: string): Promise<SceneSource> => loadSource(findScene(name));
