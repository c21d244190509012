import { quote } from '../engine/index.js';
import { significant } from '../units/index.js';
import type { ShapeContext } from './shape.js';

/** Reads a shape's file. What `parse` refuses with a SyntaxError is refused at the shape's line in the scene. */
export async function parseFile<Result>(
  context: ShapeContext,
  description: object,
  file: string,
  parse: (bytes: Uint8Array) => Result | Promise<Result>,
): Promise<Result> {
  const bytes = await context.readFile(file, description);
  try {
    if (!bytes.length) throw new SyntaxError('it is empty. Copy or export it again.');
    return await parse(bytes);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return context.fail(description, `${quote(file)}: ${error.message}`, 'file');
  }
}

/** A length in cells, for messages, in the scene's units. */
export const showLength = (cells: number, dx: number): number => significant(cells * dx, 4);

export const showPoint = (point: readonly number[], dx: number): string =>
  `(${point.map((cells) => showLength(cells, dx)).join(', ')})`;
