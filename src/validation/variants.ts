import { readFile } from 'node:fs/promises';
import { parse } from 'yaml';
import { findScene } from '../node.js';
import type { Scene } from '../node.js';

/** A bundled scene, with some of its keys replaced. */
export async function variantOf(name: string, changes: Partial<Scene>): Promise<Scene> {
  return { ...(parse(await readFile(findScene(name), 'utf8')) as Scene), ...changes };
}
