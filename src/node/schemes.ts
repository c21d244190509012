import { schemeSchema } from '../analysis/index.js';
import type { SchemeDescription } from '../analysis/index.js';
import { conform } from '../scene/issues.js';
import { loadSource } from './scenes.js';

/** Reads a scheme file, for `analyzeScheme` or for an entity of a scene. */
export async function loadScheme(path: string): Promise<SchemeDescription> {
  return conform(schemeSchema, await loadSource(path));
}
