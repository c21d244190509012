import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter } from 'yaml';
import type { Document } from 'yaml';
import { InputError } from '../engine/index.js';
import { decodeText } from '../geometry/formats/text.js';
import { limits, parseYaml } from './yaml.js';
import type { Refuse } from './yaml.js';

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

/** Undoes what editors and web pages add. Every character keeps its line. */
function tidy(text: string): string {
  return (
    text
      .replace(/^\uFEFF+/, '')
      .replace(/\r\n?/g, '\n')
      // Only in the middle of a name or a value can a space that does not break be meant.
      .replace(/\p{Zs}+/gu, (spaces, offset: number, all: string) => {
        const isInside =
          /[^\s:,[{-]/.test(all[offset - 1] ?? '') && /[^\s#,\]}]/.test(all[offset + spaces.length] ?? '');
        return isInside ? spaces : ' '.repeat(spaces.length);
      })
  );
}

/** Reads YAML, of which JSON is a part. */
export function sourceFromText(text: string, name: string): SceneSource {
  const lines = new LineCounter();
  const position = (offset: number): Position => {
    const { line, col } = lines.linePos(offset);
    return { line: Math.max(line, 1), column: Math.max(col, 1) };
  };
  const refuse: Refuse = (offset, message) => {
    throw new SceneError([{ file: name, ...position(offset), path: '', message }]);
  };
  if (text.length > limits.bytes)
    refuse(0, `it is longer than the limit of ${limits.bytes} bytes. Put geometry in STL or voxel files.`);
  if (text.includes('\0')) refuse(0, 'it is not text in UTF-8 or UTF-16. Check the name, or save it as plain text.');
  const document = parseYaml(tidy(text), lines, refuse);
  let data: unknown;
  try {
    data = document.toJS({ maxAliasCount: -1 });
  } catch (error) {
    refuse(0, `not valid YAML: ${(error as Error).message}. Check its aliases and "<<" keys.`);
  }
  if (data === null) refuse(0, 'it is empty. "meniscus init" writes a scene to start from.');
  // A section whose lines are all commented out is as good as absent.
  if (isMap(document.contents))
    data = Object.fromEntries(Object.entries(data as object).filter(([, value]) => value !== null));
  return { name, data, locate: (path) => position(offsetOf(document, path)) };
}

/** Reads a file in UTF-8 or UTF-16. */
export const sourceFromBytes = (bytes: Uint8Array, name: string): SceneSource =>
  sourceFromText(decodeText(bytes), name);
