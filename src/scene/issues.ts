import type * as z from 'zod';
import { quote, suggest } from '../engine/index.js';
import { problemAt, SceneError } from './source.js';
import type { Path, SceneSource } from './source.js';

type Issue = z.core.$ZodIssue;

const typeNames: Record<string, string> = {
  object: 'keys and values, such as { key: value }',
  record: 'names and values, such as { name: value }',
  array: 'a list, such as [a, b]',
  tuple: 'a list, such as [a, b]',
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
};

function show(value: unknown): string {
  if (value === null) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'keys and values';
  return typeof value === 'string' ? quote(value) : String(value);
}

const mismatch = (expected: string, input: unknown): string =>
  input === undefined
    ? `it is missing. Add ${expected}.`
    : `expected ${expected}, but found ${show(input)}. Change the value.`;

const choose = (input: unknown, valid: readonly unknown[]): string =>
  input === undefined
    ? `it is missing. Choose from: ${valid.join(', ')}.`
    : `${show(input)} is not valid here. ${suggest(input, valid.map(String))}`;

/** Only here is the schema that failed still at hand, to ask for its valid names. */
const explain: z.core.$ZodErrorMap = (issue) => {
  switch (issue.code) {
    case 'unrecognized_keys':
      return `unknown key ${quote(issue.keys[0])}. ${suggest(issue.keys[0], Object.keys((issue.inst as z.ZodObject).shape))}`;
    case 'invalid_type':
      return mismatch(typeNames[issue.expected] ?? issue.expected, issue.input);
    case 'invalid_value':
      return choose(issue.input, issue.values);
    case 'invalid_union': {
      const key = issue.discriminator as string | undefined;
      const valid = key && (issue.inst as z.ZodDiscriminatedUnion)._zod.propValues[key];
      if (!valid) return undefined;
      const given = issue.input as Record<string, unknown>;
      const misspelt =
        given[key] === undefined && Object.keys(given).find((other) => valid.has(given[other] as string));
      return misspelt ? `unknown key ${quote(misspelt)}. Did you mean ${quote(key)}?` : choose(given[key], [...valid]);
    }
    case 'too_small':
    case 'too_big': {
      const [words, bound] =
        issue.code === 'too_small'
          ? [['more than', 'at least'], issue.minimum]
          : [['less than', 'at most'], issue.maximum];
      const limit = `${words[issue.inclusive === false ? 0 : 1]} ${bound}`;
      return issue.origin === 'array'
        ? `the list must have ${limit} entries.`
        : `${show(issue.input)} is impossible here. It must be ${limit}.`;
    }
  }
};

function unfold(issue: Issue, above: Path): { path: Path; message: string; unknownKey?: boolean }[] {
  const path = [...above, ...issue.path];
  if (issue.code === 'unrecognized_keys')
    return [{ path: [...path, issue.keys[0]], message: issue.message, unknownKey: true }];
  if (issue.code !== 'invalid_union' || !issue.errors.length) return [{ path, message: issue.message }];
  // The alternative that the user meant is the one whose type fits.
  const wrongType = (first: Issue): boolean =>
    !first.path.length &&
    (first.code === 'invalid_type' || (first.code === 'invalid_union' && first.errors.length > 0));
  const meant = issue.errors.findLast(([first]) => !wrongType(first));
  if (meant) return meant.flatMap((inner) => unfold(inner, path));
  const expected = (each: Issue): string[] =>
    each.code === 'invalid_union'
      ? each.errors.flatMap(([first]) => expected(first))
      : [(each as z.core.$ZodIssueInvalidType).expected];
  const kinds = expected(issue);
  const names = kinds.map((kind) =>
    kind === 'string' && kinds.includes('number') ? 'a formula' : (typeNames[kind] ?? kind),
  );
  return [{ path, message: mismatch(names.join(' or '), issue.input) }];
}

const mostProblems = 8;

/** The data as the schema makes it, or a SceneError with the line, cause and remedy of each problem. */
export function conform<Schema extends z.ZodType>(
  schema: Schema,
  source: SceneSource,
  data = source.data,
  above: Path = [],
): z.output<Schema> {
  const result = schema.safeParse(data, { error: explain, reportInput: true });
  if (result.success) return result.data;
  const found = result.error.issues.flatMap((issue) => unfold(issue, above));
  // A misspelt key also makes the right one missing.
  const unknownKeys = found.filter(({ unknownKey }) => unknownKey);
  throw new SceneError(
    (unknownKeys.length ? unknownKeys : found)
      .slice(0, mostProblems)
      .map(({ path, message }) => problemAt(source, path, message)),
  );
}
