import type { Offset, Precision, Primitive, ReductionKind, ValueType } from './expression.js';

// The form in which a kernel reaches a back end: plain data, each value assigned once, and no text of the user's.

/** The number of a value in `Program.types`. */
export type Value = number;

/** One element of a bound array. */
export interface Place {
  readonly binding: number;
  readonly component: number | { readonly value: Value };
  /** Cells from the present one, or a computed index. */
  readonly at: Offset | { readonly value: Value };
}

export type Statement =
  | { readonly kind: 'constant'; readonly target: Value; readonly number: number }
  /** A number that the host supplies for each launch. */
  | { readonly kind: 'argument'; readonly target: Value; readonly slot: number }
  /** The present cell's whole-number coordinate, as a real. */
  | { readonly kind: 'coordinate'; readonly target: Value; readonly axis: number }
  | { readonly kind: 'index'; readonly target: Value }
  | { readonly kind: 'load'; readonly target: Value; readonly place: Place }
  | {
      readonly kind: 'compute';
      readonly target: Value;
      readonly operation: Primitive;
      readonly operands: readonly Value[];
    }
  | {
      readonly kind: 'loop';
      readonly counter: Value;
      readonly count: Value;
      /** After the loop, `variable` holds the result. */
      readonly state: readonly { readonly variable: Value; readonly initial: Value; readonly next: Value }[];
      readonly body: readonly Statement[];
    }
  | { readonly kind: 'store'; readonly place: Place; readonly value: Value; readonly accumulate: boolean }
  | { readonly kind: 'reduce'; readonly slot: number; readonly value: Value };

export interface BindingLayout {
  readonly type: 'real' | 'integer';
  readonly components: number;
  readonly written: boolean;
}

/** A cheaper body with the same results, for elements in which no rare condition holds. A back end may ignore it. */
export interface Shortcut {
  /** Computes `condition`: whether the full body is needed. */
  readonly test: readonly Statement[];
  readonly condition: Value;
  readonly body: readonly Statement[];
}

export interface Program {
  readonly precision: Precision;
  readonly domain: 'cells' | 'list';
  readonly types: readonly ValueType[];
  readonly bindings: readonly BindingLayout[];
  readonly argumentCount: number;
  readonly reductions: readonly ReductionKind[];
  /** Constants and arguments: the same for every element. */
  readonly preamble: readonly Statement[];
  /** Every load of an element comes before any store to the same array. */
  readonly body: readonly Statement[];
  readonly shortcut?: Shortcut;
  /** True when neighbouring cells can share one SIMD register: no integers, gathers or loops. */
  readonly vectorizable: boolean;
  /** True when elements add to the same place, so that they must run in order. */
  readonly ordered: boolean;
}

export const isComputed = (part: Place['at'] | Place['component']): part is { readonly value: Value } =>
  typeof part === 'object' && 'value' in part;

/** The statements of a block and of the loops inside it. */
export function flatten(block: readonly Statement[]): Statement[] {
  return block.flatMap((statement) =>
    statement.kind === 'loop' ? [statement, ...flatten(statement.body)] : [statement],
  );
}
