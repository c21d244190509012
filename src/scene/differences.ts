import { Quantity, significant, VectorQuantity } from '../units/index.js';
import { ParsedScene } from './parse.js';
import type { Prepared } from './prepare.js';
import { formatProblem, problemAt, SceneError } from './source.js';
import type { Path } from './source.js';

type Written = Record<string, unknown>;
type Facts = Map<string, { path: Path; text: string }>;

/** The scene as it was written, with the params that were set and the model that was chosen. */
export function asWritten({ scene, chosen }: Prepared): Written {
  const data = scene.source.data as Written;
  const options = typeof data.model === 'object' ? data.model : {};
  return { ...data, params: scene.data.params, model: { ...options, type: chosen.model.name } };
}

/** Everything in a scene that decides its result, value by value. */
function factsOf(scene: ParsedScene): Facts {
  const facts: Facts = new Map();
  const note = (path: Path, text: string): void => void facts.set(JSON.stringify(path), { path, text });
  const { params, systems, fluids, entities } = scene.data;
  const noteFormula = (path: Path, source: number | string): void => {
    if (facts.has(JSON.stringify(path))) return;
    note(path, String(source).replace(/\s+/g, ' '));
    for (const name of String(source).match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [])
      if (Object.hasOwn(params, name)) noteFormula(['params', name], params[name]);
  };
  const walk = (value: unknown, path: Path): void => {
    if (value instanceof VectorQuantity) return walk(value.components, path);
    if (value instanceof Quantity) {
      const varies = value.variesInSpace || value.variesInTime;
      return varies ? noteFormula(path, value.source) : note(path, String(significant(value.value, 13)));
    }
    if (value === undefined || typeof value === 'function') return;
    if (typeof value !== 'object' || !value) return note(path, String(value));
    if (path.length > 1 && !Array.isArray(value)) note(path, 'given');
    for (const [key, child] of Array.isArray(value) ? value.entries() : Object.entries(value))
      walk(child, [...path, key]);
  };
  for (const [key, value] of Object.entries(scene.data))
    if (!['description', '$schema', 'params', 'run', 'output', 'systems'].includes(key)) walk(value, [key]);
  for (const [name, setting] of Object.entries(systems)) if (setting === false) note(['systems', name], 'off');
  // The first fluid fills the domain, and later entities paint over earlier ones.
  for (const [key, members] of Object.entries({ fluids, entities }))
    note(
      [key],
      `[${scene
        .entries<unknown>(members)
        .map(([name]) => name)
        .join(', ')}]`,
    );
  return facts;
}

/**
 * How a scene differs from an earlier `asWritten`, other than in its length, output and back ends. Both are read by
 * today's schema, so that a key that has gained a default since is no difference.
 */
export function differencesFrom(earlier: Written, prepared: Prepared): string[] {
  const { source } = prepared.scene;
  const parse = (data: Written, name: string): ParsedScene =>
    new ParsedScene({ ...source, name, data }, prepared.registry);
  let before: ParsedScene;
  try {
    before = parse(earlier, 'the earlier scene');
  } catch (error) {
    if (!(error instanceof SceneError)) throw error;
    return error.problems.map(({ file, path, message }) => formatProblem({ file, path, message }));
  }
  const now = parse(asWritten(prepared), source.name);
  const [old, present] = [factsOf(before), factsOf(now)];
  const textIn = (facts: Facts, path: Path): string | undefined => facts.get(JSON.stringify(path))?.text;
  const differs = (path: Path): boolean => textIn(old, path) !== textIn(present, path);
  const describe = (path: Path, was: unknown, is: unknown): string =>
    formatProblem(problemAt(source, path, `was ${was ?? 'absent'}, and is now ${is ?? 'absent'}`));
  const changes = [...new Map([...old, ...present]).values()]
    // What lies within something added or removed goes without saying.
    .filter(({ path }) => differs(path) && !(path.length > 2 && differs(path.slice(0, -1))))
    .map(({ path }) => describe(path, textIn(old, path), textIn(present, path)));
  const behind = Object.entries(now.data.params)
    .filter(([name, value]) => String(value) !== String(before.data.params[name]))
    .map(([name, value]) => describe(['params', name], before.data.params[name], value));
  return changes.length ? [...new Set([...behind, ...changes])] : [];
}
