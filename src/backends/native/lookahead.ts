import { flatten, isComputed } from '../../kernel/program.js';
import type { Place, Program, Statement, Value } from '../../kernel/program.js';

/** A kernel that reaches into one array at this many computed indices is taken to visit the cells round a point. */
const leastTaps = 4;

/** What a list kernel can find out early about the cells that a row will touch. */
export interface Lookahead {
  readonly bindings: ReadonlySet<number>;
  readonly places: readonly Place[];
  /** The part of the body that finds them. */
  readonly statements: readonly Statement[];
}

export const valuesIn = ({ at, component }: Place): Value[] =>
  [at, component].flatMap((part) => (isComputed(part) ? part.value : []));

function inputsOf(statement: Statement): readonly Value[] {
  if (statement.kind === 'compute') return statement.operands;
  return statement.kind === 'load' ? valuesIn(statement.place) : [];
}

/** Nothing if there are no places, or if a loop finds them. */
function finding(body: readonly Statement[], places: readonly Place[]): Lookahead | undefined {
  const needed = new Set(places.flatMap(valuesIn));
  const statements = body
    .toReversed()
    .filter((statement) => {
      if (!('target' in statement) || !needed.has(statement.target)) return false;
      for (const value of inputsOf(statement)) needed.add(value);
      return true;
    })
    .reverse();
  const looped = flatten(body).some(
    (statement) => statement.kind === 'loop' && statement.state.some(({ variable }) => needed.has(variable)),
  );
  if (!places.length || looped) return undefined;
  return { bindings: new Set(places.map(({ binding }) => binding)), places, statements };
}

/** Four of the places in each array. Points close together have most of their other cache lines among these. */
export function stencilLookahead({ body }: Program): Lookahead | undefined {
  const arrays = new Map<string, Place[]>();
  for (const statement of body) {
    if (!('place' in statement) || !isComputed(statement.place.at) || isComputed(statement.place.component)) continue;
    const key = `${statement.place.binding}|${statement.place.component}`;
    arrays.set(key, [...(arrays.get(key) ?? []), statement.place]);
  }
  const places = [...arrays.values()].flatMap((taps) =>
    taps.length < leastTaps ? [] : [0, 0.45, 0.55, 1].map((part) => taps[Math.round(part * (taps.length - 1))]),
  );
  return finding(body, places);
}

/** All the computed places, if a row's own columns give them, as at a wall. Earlier rows may change any other input. */
export function columnLookahead({ body }: Program): Lookahead | undefined {
  const computed = body.flatMap((each) => ('place' in each && isComputed(each.place.at) ? each.place : []));
  const lookahead = finding(body, [...new Map(computed.map((place) => [JSON.stringify(place), place])).values()]);
  const direct = lookahead?.statements.every((each) => each.kind !== 'load' || !valuesIn(each.place).length);
  return direct ? lookahead : undefined;
}
