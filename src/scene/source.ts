import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import type { Document } from 'yaml';
import { InputError } from '../engine/index.js';

export type Path = readonly PropertyKey[];

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A scene before it is checked. */
export interface SceneSource {
  /** The file, against which the scene's own paths are resolved. */
  readonly name: string;
  readonly data: unknown;
  /** Where the path's last key is written, or the nearest key above it that exists. */
  locate?(path: Path): Position;
}

export interface Problem {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly path: string;
  readonly message: string;
}

export function formatProblem({ file, line, column, path, message }: Problem): string {
  return `${file}${line ? `:${line}:${column}` : ''}: ${path && `${path}: `}${message}`;
}

export class SceneError extends InputError {
  override readonly name = 'SceneError';

  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(formatProblem).join('\n'));
  }
}

export function problemAt(source: SceneSource, path: Path, message: string): Problem {
  const text = path
    .map((key, depth) => (typeof key === 'number' ? `[${key}]` : `${depth ? '.' : ''}${String(key)}`))
    .join('');
  return { file: source.name, ...source.locate?.(path), path: text, message };
}

function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    node = isSeq(node) ? node.items[key as number] : pair?.value;
    const marker = pair?.key ?? node;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
  }
  return offset;
}

/** Reads YAML, of which JSON is a part. */
export function sourceFromText(text: string, name: string): SceneSource {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true });
  const position = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { line: Math.max(line, 1), column: col };
  };
  const refuse = (offset: number, cause: string): never => {
    throw new SceneError([
      {
        file: name,
        ...position(offset),
        path: '',
        message: `not valid YAML or JSON: ${cause}. Check the brackets, colons and indentation there.`,
      },
    ]);
  };
  for (const { pos, message } of [...document.errors, ...document.warnings]) refuse(pos[0], message);
  try {
    return { name, data: document.toJS(), locate: (path) => position(offsetOf(document, path)) };
  } catch (error) {
    return refuse(0, (error as Error).message);
  }
}
