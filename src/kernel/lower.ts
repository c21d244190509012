import { constantValue, reachable } from './expression.js';
import type { Detail, Expression, Precision, Primitive, Reduction, ValueType } from './expression.js';
import { or } from './operators.js';
import { flatten, isComputed } from './program.js';
import type { Place, Program, Shortcut, Statement, Value } from './program.js';
import { simplifier } from './simplify.js';

/** Something that a kernel reads or writes. */
export interface Source {
  readonly type: 'real' | 'integer';
  readonly components: number;
}

export interface Store {
  /** The load or gather that would read the place to be written. */
  readonly place: Expression;
  readonly value: Expression;
  readonly accumulate?: boolean;
}

export interface Trace {
  readonly domain: 'cells' | 'list';
  readonly stores: readonly Store[];
  readonly reductions: readonly { readonly target: Reduction; readonly value: Expression }[];
}

export interface Lowered {
  readonly program: Program;
  /** What each of the program's bindings stands for. */
  readonly sources: readonly Source[];
  /** What the host evaluates for each of the program's arguments. */
  readonly uniforms: readonly Expression[];
  /** The loads and gathers that are left after simplification. */
  readonly loads: readonly Expression[];
}

interface Simplified {
  readonly stores: readonly Store[];
  readonly reduced: readonly Expression[];
  readonly roots: readonly Expression[];
  readonly loads: readonly Expression[];
}

const rootsOf = (stores: readonly Store[], reduced: readonly Expression[]): Expression[] => [
  ...stores.flatMap(({ place, value }) => [...place.operands, value]),
  ...reduced,
];

function simplified(trace: Trace, simplify: (node: Expression) => Expression): Simplified {
  const stores = trace.stores.map((store) => ({
    ...store,
    place: simplify(store.place),
    value: simplify(store.value),
  }));
  const reduced = trace.reductions.map(({ value }) => simplify(value));
  const roots = rootsOf(stores, reduced);
  return { stores, reduced, roots, loads: reachable(roots).filter((node) => node.detail.source) };
}

const mayOverlap = (a: Detail, b: Detail): boolean =>
  a.source === b.source && (a.component === b.component || a.component === undefined || b.component === undefined);

function emitResults(emitter: Emitter, { stores, reduced, loads }: Simplified): Statement[] {
  for (const { place, value, accumulate = false } of stores) {
    const result = emitter.value(value);
    for (const load of loads) if (mayOverlap(load.detail, place.detail)) emitter.value(load);
    emitter.body.push({ kind: 'store', place: emitter.place(place), value: result, accumulate });
  }
  reduced.forEach((value, slot) => emitter.body.push({ kind: 'reduce', slot, value: emitter.value(value) }));
  return emitter.body.splice(0);
}

/** A second body costs compile time, so it must save this share of the work. */
const leastSaving = 0.15;

/** What is left of a kernel where no rare condition holds, and the test for where one may. */
function commonCase(
  trace: Trace,
  precision: Precision,
  whole: Simplified,
): { sign: Expression; results: Simplified } | undefined {
  const traced = rootsOf(
    trace.stores,
    trace.reductions.map(({ value }) => value),
  );
  const signs = reachable(traced).flatMap(({ operation, operands }) => (operation === 'rarely' ? operands[1] : []));
  if (!signs.length) return undefined;
  const simplify = simplifier(precision);
  const sign = [...new Set(signs.map(simplify))].reduce((either, next) => simplify(or(either, next)));
  const results = simplified(trace, simplifier(precision, true));
  const work = ({ roots }: Simplified): number => reachable(roots).length;
  return work(results) < (1 - leastSaving) * work(whole) ? { sign, results } : undefined;
}

/** Simplifies a traced kernel and lays it out as straight-line code. */
export function lower(trace: Trace, precision: Precision): Lowered {
  const results = simplified(trace, simplifier(precision));
  const { stores, roots, loads } = results;
  const vectorizable =
    trace.domain === 'cells' &&
    [...reachable(roots), ...stores.map(({ place }) => place)].every(
      (node) => node.uniform || (node.type !== 'integer' && node.operation !== 'gather' && node.operation !== 'loop'),
    );

  const emitter = new Emitter(precision);
  // Vector kernels store each result as soon as it is known, which frees its register.
  if (!vectorizable) roots.forEach((root) => emitter.value(root));
  const body = emitResults(emitter, results);
  const common = vectorizable ? commonCase(trace, precision, results) : undefined;
  const shortcut: Shortcut | undefined = common && {
    condition: emitter.value(common.sign),
    test: emitter.body.splice(0),
    body: emitResults(emitter, common.results),
  };

  const { types, sources, uniforms, preamble } = emitter;
  const bindings = sources.map((source) => ({
    type: source.type,
    components: source.components,
    written: stores.some(({ place }) => place.detail.source === source),
  }));
  const ordered = flatten(body).some((item) => item.kind === 'store' && item.accumulate && isComputed(item.place.at));
  const reductions = trace.reductions.map(({ target }) => target.kind);
  const { domain } = trace;
  const argumentCount = uniforms.length;
  return {
    program: {
      precision,
      domain,
      types,
      bindings,
      argumentCount,
      reductions,
      preamble,
      body,
      shortcut,
      vectorizable,
      ordered,
    },
    sources,
    uniforms,
    loads: [...loads, ...reachable(common ? [common.sign] : []).filter((node) => node.detail.source)],
  };
}

class Emitter {
  readonly types: ValueType[] = [];
  readonly sources: Source[] = [];
  readonly uniforms: Expression[] = [];
  readonly preamble: Statement[] = [];
  readonly body: Statement[] = [];
  private readonly values = new Map<Expression, Value>();
  /** For each node, a bit for every loop depth whose variables it uses. */
  private readonly depths = new Map<Expression, number>();
  private readonly loopBodies: Statement[][] = [];

  constructor(private readonly precision: Precision) {}

  value(node: Expression): Value {
    if (!this.values.has(node)) this.emit(node);
    return this.values.get(node)!;
  }

  place(node: Expression): Place {
    const source = node.detail.source as Source;
    if (!this.sources.includes(source)) this.sources.push(source);
    const [index, component] = node.operands;
    return {
      binding: this.sources.indexOf(source),
      component: node.detail.component ?? { value: this.value(component) },
      at: node.detail.offset ?? { value: this.value(index) },
    };
  }

  private define(node: Expression): Value {
    this.values.set(node, this.types.length);
    return this.types.push(node.type) - 1;
  }

  /** The innermost loop whose variables the node needs; everything else is hoisted out. */
  private blockOf(node: Expression, ownDepths = 0): Statement[] {
    const depths = node.operands.reduce((bits, operand) => bits | (this.depths.get(operand) ?? 0), 0) & ~ownDepths;
    this.depths.set(node, depths);
    return depths ? this.loopBodies[31 - Math.clz32(depths)] : this.body;
  }

  private emit(node: Expression): void {
    if (node.uniform) return this.emitUniform(node);
    if (node.operation === 'loop') return this.emitLoop(node);
    if (node.operation === 'variable')
      throw new TypeError('A loop variable was used outside its loop. Return it as state.');
    const operands = node.operands.map((operand) => this.value(operand));
    const block = this.blockOf(node);
    if (node.operation === 'result') {
      this.values.set(node, this.value(node.operands[0].detail.variables![node.detail.number! + 1]));
      return;
    }
    const target = this.define(node);
    if (node.detail.source) block.push({ kind: 'load', target, place: this.place(node) });
    else if (node.operation === 'coordinate') block.push({ kind: 'coordinate', target, axis: node.detail.number! });
    else if (node.operation === 'index') block.push({ kind: 'index', target });
    else block.push({ kind: 'compute', target, operation: node.operation as Primitive, operands });
  }

  private emitUniform(node: Expression): void {
    const known = constantValue(node);
    const target = this.define(node);
    if (known === undefined) {
      this.preamble.push({ kind: 'argument', target, slot: this.uniforms.push(node) - 1 });
      return;
    }
    const number = node.type === 'real' && this.precision === 'f32' ? Math.fround(known) : known;
    if (!Number.isFinite(number)) {
      throw new RangeError(
        `The kernel holds the constant ${known}, which is not finite in ${this.precision}. Look for a division by zero.`,
      );
    }
    this.preamble.push({ kind: 'constant', target, number });
  }

  private emitLoop(node: Expression): void {
    const depth = node.detail.number!;
    const size = node.detail.variables!.length;
    const [count, ...initial] = node.operands.slice(0, size).map((operand) => this.value(operand));
    const [counter, ...variables] = node.detail.variables!.map((variable) => {
      this.depths.set(variable, 1 << depth);
      return this.define(variable);
    });
    const outer = this.loopBodies[depth];
    const body: Statement[] = (this.loopBodies[depth] = []);
    const next = node.operands.slice(size).map((operand) => this.value(operand));
    this.loopBodies[depth] = outer;
    const state = variables.map((variable, index) => ({ variable, initial: initial[index], next: next[index] }));
    this.blockOf(node, 1 << depth).push({ kind: 'loop', counter, count, state, body });
    this.values.set(node, counter);
  }
}
