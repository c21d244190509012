import { existsSync, readdirSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, quote, suggest } from '../engine/index.js';
import { sourceFromText } from '../scene/source.js';
import type { SceneSource } from '../scene/source.js';

function packageFolder(folder = dirname(fileURLToPath(import.meta.url))): string {
  return existsSync(join(folder, 'package.json')) ? folder : packageFolder(dirname(folder));
}

export const packageRoot = packageFolder();
const bundledFolder = join(packageRoot, 'scenes');

export function bundledScenes(): string[] {
  return readdirSync(bundledFolder).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
}

/** The path of a scene file or of a bundled scene. A file of that name wins. */
export function findScene(name: string): string {
  const found = statSync(name, { throwIfNoEntry: false });
  if (found && !found.isDirectory()) return name;
  if (bundledScenes().includes(name)) return join(bundledFolder, `${name}.yaml`);
  const cause = found ? 'is a folder, not a scene file' : 'is neither a file nor a bundled scene';
  throw new InputError(`${quote(name)} ${cause}. ${suggest(name, bundledScenes())}`);
}

export async function loadScene(name: string): Promise<SceneSource> {
  const path = findScene(name);
  const text = await readFile(path, 'utf8').catch((error: Error) => {
    throw new InputError(`Cannot read ${path}: ${error.message}. Check its permissions.`, { cause: error });
  });
  return sourceFromText(text, path);
}
