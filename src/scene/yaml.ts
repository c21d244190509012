import { Composer, isAlias, isCollection, isMap, isScalar, isSeq, Lexer, Parser } from 'yaml';
import type { CST, Document, LineCounter, Node, Pair, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { quote } from '../engine/index.js';

/** Far above any real scene, and low enough that no file can exhaust the stack or the memory. */
export const limits = { bytes: 8 * 2 ** 20, depth: 100, aliases: 10_000, values: 1_000_000 } as const;

/** The keys under which a scene names other files. */
export const pathKeys = ['file', 'plugins'];

export type Refuse = (offset: number, message: string) => never;

const tooDeep = `it nests deeper than the limit of ${limits.depth} levels. Flatten it: a union takes any number of parts.`;

const remedies: Record<string, string> = {
  MULTIPLE_DOCS: 'the file holds a second document. Remove the "---", or split the file.',
  TAB_AS_INDENT: 'a tab indents this line. Indent with spaces.',
  TAG_RESOLVE_FAILED: 'tags, which start with "!", mean nothing here. Remove it, or put the value in quotes.',
};

function* tokens(text: string, lines: LineCounter, refuse: Refuse): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > limits.depth + 2) refuse(parser.offset, tooDeep);
  }
  yield* parser.end();
}

/** Refuses what YAML allows, but what would lose or change the user's meaning, or would never end. */
class Inspector {
  private readonly anchors = new Map<string, { values: number; depth: number } | 'open'>();
  private aliases = 0;

  constructor(
    private readonly text: string,
    private readonly lines: LineCounter,
    private readonly refuse: Refuse,
  ) {}

  /** The size of a node once its aliases are written out. */
  measure(node: unknown, isPath = false): { values: number; depth: number } {
    const size = { values: 1, depth: 0 };
    if (isAlias(node)) {
      const [target, offset] = [this.anchors.get(node.source), node.range![0]];
      if (++this.aliases > limits.aliases)
        this.refuse(offset, `there are more than ${limits.aliases} aliases. Use params.`);
      if (typeof target === 'object') return target;
      const remedy = target
        ? 'lies inside its own anchor. Write the value out.'
        : `needs an anchor &${node.source} above it.`;
      return this.refuse(offset, `the alias ${quote(`*${node.source}`)} ${remedy}`);
    }
    if (!isScalar(node) && !isCollection(node)) return size;
    const offset = node.range?.[0] ?? 0;
    if (node.anchor) this.anchors.set(node.anchor, 'open');
    if (isScalar(node) && String(node.value).includes('\uFFFD'))
      this.refuse(offset, `${quote(node.value)} has a character from a code page. Save the file as UTF-8.`);
    // An accent may be one character or two. Names must match either way; a path must stay as it is on the disk.
    if (isScalar(node) && typeof node.value === 'string' && !isPath) node.value = node.value.normalize();
    if (isMap(node)) this.checkKeys(node);
    if (isSeq(node) && node.flow) this.checkCommas(node);
    const children = isMap(node) ? node.items.flatMap(({ key, value }) => [key, value]) : isSeq(node) ? node.items : [];
    for (const [index, child] of children.entries()) {
      const holdsPaths = isMap(node)
        ? index % 2 === 1 && pathKeys.includes(String((children[index - 1] as Scalar).value))
        : isPath;
      const { values, depth } = this.measure(child, holdsPaths);
      size.values += values;
      size.depth = Math.max(size.depth, depth + 1);
    }
    if (size.depth > limits.depth) this.refuse(offset, tooDeep);
    if (size.values > limits.values)
      this.refuse(offset, `with its aliases written out, it has more than ${limits.values} values. Use fewer.`);
    if (node.anchor) this.anchors.set(node.anchor, size);
    return size;
  }

  private checkKeys({ items, range }: YAMLMap): void {
    const seen = new Map<string, number>();
    for (const { key, value } of items as Pair<Node, Node | null>[]) {
      const offset = key?.range?.[0] ?? range![0];
      if (!isScalar(key)) this.refuse(offset, 'a key must be plain text. Check the brackets and colons there.');
      if (!value && /\d,\d/.test(this.text.slice(offset - 2, offset + 1))) this.refuseComma(offset);
      const name = key.value === null ? '' : String(key.value).normalize();
      if (name === '__proto__') this.refuse(offset, '"__proto__" cannot be a name. Choose another.');
      if (seen.has(name)) {
        const { line } = this.lines.linePos(seen.get(name)!);
        this.refuse(
          offset,
          `duplicate key ${quote(key.source)}: it is on line ${line} too. Remove or rename one of the two.`,
        );
      }
      seen.set(name, offset);
    }
  }

  /** `[1,5, 2]` has three entries, but its writer put a space after the commas that part entries. */
  private checkCommas({ items }: YAMLSeq): void {
    const starts = (items as Node[]).slice(1).map(({ range }) => range?.[0] ?? 0);
    const tight = starts.find((start) => /\d,\d/.test(this.text.slice(start - 2, start + 1)));
    if (tight && starts.some((start) => this.text.slice(start - 2, start) === ', ')) this.refuseComma(tight);
  }

  private refuseComma(offset: number): never {
    const [before] = /\d*,$/.exec(this.text.slice(Math.max(0, offset - 40), offset))!;
    const number = before + /^\d*/.exec(this.text.slice(offset, offset + 40))![0];
    return this.refuse(
      offset - before.length,
      `"${number}" looks like a decimal comma. Write ${number.replace(',', '.')}, or put a space after a comma that parts two values.`,
    );
  }
}

/** One document of YAML, of which JSON is a part, within the limits. */
export function parseYaml(text: string, lines: LineCounter, refuse: Refuse): Document {
  const composer = new Composer({ merge: true, uniqueKeys: false, resolveKnownTags: false, logLevel: 'silent' });
  const [document, second] = composer.compose(tokens(text, lines, refuse), true, text.length);
  for (const { pos, code, message } of [...document.errors, ...document.warnings]) {
    const cause = `not valid YAML or JSON: ${message}. Check the brackets, colons and indentation there.`;
    const slashes = /(?<=^|\s)\/[/*]/.exec(text);
    if (slashes) refuse(slashes.index, `a comment starts with "#", not "${slashes[0]}". Change or remove it.`);
    refuse(pos[0], remedies[code] ?? cause);
  }
  if (second && !(isScalar(second.contents) && second.contents.value === null))
    refuse(second.range[0], remedies.MULTIPLE_DOCS);
  new Inspector(text, lines, refuse).measure(document.contents);
  return document;
}
