import type { Pending } from '../backends/backend.js';
import { constant, Expression, reachable, Reduction } from '../kernel/expression.js';
import type { Precision } from '../kernel/index.js';
import { lower } from '../kernel/lower.js';
import type { Lowered } from '../kernel/lower.js';
import { List } from './domain.js';
import { Field } from './field.js';
import type { Sweep } from './fusion.js';
import type { Stage } from './schedule.js';
import type { Host } from './system.js';

/** How a stage gets the reductions that it may use. */
export interface Route {
  /** Those that it finds on its own device, each with the sweep that left it there. */
  readonly kept: ReadonlyMap<Expression, Sweep>;
  /** Whether the host must first fetch what devices hold. */
  readonly waits: boolean;
}

/** One for each stage. `deviceOf` gives nothing for a sweep on the CPU. */
export function routeReductions(stages: readonly Stage[], deviceOf: (sweep: Sweep) => unknown): Route[] {
  const makers = new Map<Expression, Sweep>();
  return stages.map((stage) => {
    if (stage.kind === 'host') {
      // It may read or set any of them.
      makers.clear();
      return { kept: new Map(), waits: true };
    }
    const device = deviceOf(stage);
    const used = reachable(stage.lowered.uniforms).filter((node) => node instanceof Reduction);
    const kept = new Map(
      [...makers].filter(([made, maker]) => used.includes(made as Reduction) && device && deviceOf(maker) === device),
    );
    for (const reduction of stage.reductions) makers.set(reduction, stage);
    return { kept, waits: kept.size < used.length || (!device && stage.reductions.length > 0) };
  });
}

/** Reductions that stay on a device, as fields of one row, so that a step need not wait for them. */
export class Totals {
  private readonly list = new List('totals');
  private readonly fields = new Map<Sweep, Field>();
  /** The sweeps whose reductions the host has not seen, in the order in which they ran. */
  private readonly unseen = new Set<Sweep>();

  constructor(
    private readonly precision: Precision,
    private readonly host: Host,
  ) {
    this.list.count = 1;
  }

  fieldOf(sweep: Sweep): Field {
    if (!this.fields.has(sweep))
      this.fields.set(
        sweep,
        new Field({ name: 'totals', shape: sweep.reductions.length, lifetime: 'derived' }, this.list, 0),
      );
    return this.fields.get(sweep)!;
  }

  /** The sweep's program, with the kept reductions loaded on the device instead of passed as arguments. */
  lower({ trace, lowered }: Sweep, kept: Route['kept']): Lowered {
    if (!kept.size) return lowered;
    const replaced = new Map<Expression, Expression>();
    for (const [reduction, maker] of kept) {
      const detail = { source: this.fieldOf(maker), component: maker.reductions.indexOf(reduction as Reduction) };
      replaced.set(reduction, new Expression('gather', 'real', [constant(0, 'integer')], detail));
    }
    const replace = (node: Expression): Expression => replaced.get(node) ?? node;
    const roots = [
      ...trace.stores.flatMap(({ place, value }) => [place, value]),
      ...trace.reductions.map(({ value }) => value),
    ];
    for (const node of reachable(roots)) {
      if (node.operands.some((operand) => replaced.has(operand)))
        replaced.set(node, new Expression(node.operation, node.type, node.operands.map(replace), node.detail));
    }
    const stores = trace.stores.map((store) => ({
      ...store,
      place: replace(store.place),
      value: replace(store.value),
    }));
    const reductions = trace.reductions.map(({ target, value }) => ({ target, value: replace(value) }));
    return lower({ ...trace, stores, reductions }, this.precision);
  }

  /** Notes that a sweep has run. One over nothing launches nothing, so the host puts its `results` in place. */
  record(sweep: Sweep, size: number, results: Float64Array): Pending {
    this.unseen.delete(sweep);
    this.unseen.add(sweep);
    if (size) return;
    return this.host
      .write(this.fieldOf(sweep))
      .then((arrays) => arrays.forEach((array, slot) => (array[0] = results[slot])));
  }

  /** Brings every reduction's `value` up to date. */
  fetch(): Pending {
    const [sweep] = this.unseen;
    if (!sweep) return;
    return this.host.read(this.fieldOf(sweep)).then((arrays) => {
      sweep.reductions.forEach((reduction, slot) => (reduction.value = arrays[slot][0]));
      this.unseen.delete(sweep);
      return this.fetch();
    });
  }
}
