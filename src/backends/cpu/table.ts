import type { Offset, ReductionKind } from '../../kernel/expression.js';
import { flatten, isComputed } from '../../kernel/program.js';
import type { Place, Program } from '../../kernel/program.js';

export interface Pointer {
  readonly slot: number;
  readonly binding: number;
  readonly component: number;
  readonly offset: Offset;
}

export const spansSlot = 0;
export const argumentSlot = (argument: number): number => 1 + argument;

export const neutralValues: Record<ReductionKind, number> = { sum: 0, minimum: Infinity, maximum: -Infinity };

/**
 * The doubles that a CPU kernel reads on entry: the address of its spans, its arguments, then its pointers.
 * No size or stride is compiled in, so one cached kernel serves every grid.
 */
export class Table {
  readonly pointers: Pointer[] = [];
  private readonly slots = new Map<string, number>();

  constructor(private readonly program: Program) {
    const { body, shortcut } = program;
    for (const statement of flatten([...body, ...(shortcut?.test ?? []), ...(shortcut?.body ?? [])]))
      if ('place' in statement) this.slotOf(statement.place);
  }

  get size(): number {
    return argumentSlot(this.program.argumentCount) + this.pointers.length;
  }

  /** For a computed component, the slot of component 0, which the others follow. */
  slotOf({ binding, component, at }: Place): number {
    const offset = isComputed(at) ? [] : at;
    const key = `${binding}|${isComputed(component) ? 'any' : component}|${offset.join()}`;
    if (!this.slots.has(key)) {
      this.slots.set(key, this.size);
      const components = isComputed(component) ? Array(this.program.bindings[binding].components).keys() : [component];
      for (const each of components) this.pointers.push({ slot: this.size, binding, component: each, offset });
    }
    return this.slots.get(key)!;
  }
}
