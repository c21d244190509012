import { readFile } from 'node:fs/promises';
import { schemeSchema } from '../analysis/index.js';
import type { SchemeDescription } from '../analysis/index.js';
import { InputError, quote } from '../engine/index.js';
import { conform } from '../scene/issues.js';
import { sourceFromText } from '../scene/source.js';

/** Reads a scheme file, for `analyzeScheme` or for an entity of a scene. */
export async function loadScheme(path: string): Promise<SchemeDescription> {
  const text = await readFile(path, 'utf8').catch((error: Error) => {
    throw new InputError(`Cannot read ${quote(path)}: ${error.message}. Give the path of a scheme file.`, {
      cause: error,
    });
  });
  return conform(schemeSchema, sourceFromText(text, path));
}
