import { flatten, isComputed } from '../../kernel/program.js';
import type { Program, Statement, Value } from '../../kernel/program.js';

export type StoreStatement = Extract<Statement, { kind: 'store' }>;

export interface Write {
  readonly binding: number;
  readonly stores: readonly StoreStatement[];
  /** False when each element writes only its own place. Its components are then outputs from `first` on. */
  readonly scattered: boolean;
  readonly first: number;
}

/** A gpu.js thread cannot choose where it writes, so a program first only lists its results for each element. */
export interface Plan {
  readonly outputs: readonly Value[];
  /** The bindings that are loaded from. */
  readonly loaded: readonly number[];
  readonly writes: readonly Write[];
  /** The output of the first reduction. */
  readonly reduced: number;
  /** The bindings and arguments that decide where scatters land. */
  readonly steering: { readonly bindings: readonly number[]; readonly slots: readonly number[] };
}

const computedParts = ({ at, component }: StoreStatement['place']): Value[] =>
  [at, component].flatMap((part) => (isComputed(part) ? part.value : []));

/** The loads and arguments that these values depend on. */
function sourcesOf(statements: readonly Statement[], roots: readonly Value[]): Plan['steering'] {
  const needed = new Set(roots);
  const [bindings, slots] = [new Set<number>(), new Set<number>()];
  const visit = (statement: Statement): Value[] => {
    if (statement.kind === 'loop') {
      const { count, state } = statement;
      return state.flatMap(({ variable, initial, next }) => (needed.has(variable) ? [count, initial, next] : []));
    }
    if (!('target' in statement && needed.has(statement.target))) return [];
    if (statement.kind === 'argument') slots.add(statement.slot);
    if (statement.kind === 'compute') return [...statement.operands];
    if (statement.kind !== 'load') return [];
    bindings.add(statement.place.binding);
    return computedParts(statement.place);
  };
  // Loops carry values backwards, so one pass may not find them all.
  for (let known = -1; known < needed.size;) {
    known = needed.size;
    for (const statement of statements.toReversed()) for (const value of visit(statement)) needed.add(value);
  }
  return { bindings: [...bindings], slots: [...slots] };
}

export function planProgram(program: Program): Plan {
  const statements = [...program.preamble, ...flatten(program.body)];
  const all = statements.filter((statement) => statement.kind === 'store');
  const outputs: Value[] = [];
  const writes = [...new Set(all.map(({ place }) => place.binding))].map((binding): Write => {
    const stores = all.filter(({ place }) => place.binding === binding);
    const scattered = stores.some(({ place }) => isComputed(place.at));
    const first = outputs.length;
    stores.forEach(
      ({ place, value }, order) => (outputs[first + (scattered ? order : (place.component as number))] = value),
    );
    return { binding, stores, scattered, first };
  });
  const reduced = outputs.length;
  for (const statement of statements) if (statement.kind === 'reduce') outputs.push(statement.value);
  const indices = [...new Set(all.flatMap(({ place }) => computedParts(place)))];
  const loaded = statements.flatMap((statement) => (statement.kind === 'load' ? statement.place.binding : []));
  return {
    outputs: [...outputs, ...indices],
    loaded: [...new Set(loaded)],
    writes,
    reduced,
    steering: sourcesOf(statements, indices),
  };
}
