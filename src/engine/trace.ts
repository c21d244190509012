import { reachable } from '../kernel/expression.js';
import { add, Reduction, select, toReal } from '../kernel/index.js';
import type { Expression, Scalar, Vector } from '../kernel/index.js';
import type { Store, Trace } from '../kernel/lower.js';
import { max, min } from '../kernel/operators.js';
import { blame, checkAccess } from './access.js';
import { Grid } from './domain.js';
import type { Domain } from './domain.js';
import { quote } from './errors.js';
import type { Field } from './field.js';
import { componentsOf, gatherOf, loadOf, Locus } from './reader.js';
import type { StepFields } from './reader.js';
import type { Cell, KernelSystem, Row } from './system.js';

const sourceOf = (node: Expression): Field => node.detail.source as Field;
const isLocal = (node: Expression): boolean => node.detail.offset?.every((value) => !value) ?? false;

/** Runs kernels on expressions instead of numbers, one after another, and records what they do. */
export class Tracer {
  readonly streamed = new Set<Field>();
  /** How far beyond a cell each grid field is read, where the loads themselves do not tell. */
  readonly reach = new Map<Field, number>();
  readonly reductions = new Map<Reduction, Expression>();
  /** On several ranks, after `row.locate`: whether the row is this rank's to work out. */
  private own?: Expression;
  private readonly locus: Locus;
  private readonly scatters: Store[] = [];

  constructor(
    private readonly domain: Domain,
    private readonly stepFields: StepFields,
  ) {
    this.locus = new Locus(domain, stepFields);
  }

  /** Runs a kernel after those so far. */
  run(system: KernelSystem): void {
    for (const field of system.reads ?? []) {
      if (system.reach && field.domain instanceof Grid && field.domain !== this.domain)
        this.reach.set(field, Math.max(system.reach, this.reach.get(field) ?? 0));
    }
    try {
      if (system.kind === 'cell') system.kernel(this.cell(system));
      else system.kernel(this.row(system));
      if (this.own) this.confine(this.own);
    } catch (error) {
      throw blame(system, error);
    }
  }

  get located(): boolean {
    return Boolean(this.own);
  }

  /** Fields that are changed in the element itself. */
  get written(): Field[] {
    return [...this.locus.written.keys()];
  }

  /** Fields that are changed elsewhere. */
  get moved(): Field[] {
    return [...this.streamed, ...this.scatters.map(({ place }) => sourceOf(place))];
  }

  /** What the results depend on: fields read in the element itself, fields read elsewhere, and reductions. */
  inputs(): { local: Field[]; distant: Field[]; reductions: Expression[] } {
    const { stores, reductions } = this.finish(() => true, new Set());
    const nodes = reachable([
      ...stores.flatMap(({ place, value }) => [...place.operands, value]),
      ...reductions.map(({ value }) => value),
    ]);
    const loads = nodes.filter(sourceOf);
    return {
      local: loads.filter(isLocal).map(sourceOf),
      distant: loads.filter((load) => !isLocal(load)).map(sourceOf),
      reductions: nodes.filter((node) => node instanceof Reduction),
    };
  }

  /** `swapped` fields are written to their second buffer. */
  finish(keep: (field: Field) => boolean, swapped: ReadonlySet<Field>): Trace {
    const onGrid = this.domain instanceof Grid;
    const center = onGrid ? this.domain.size.map(() => 0) : [];
    const stores = [...this.locus.written]
      .filter(([field]) => keep(field))
      .flatMap(([field, values]) =>
        values.map((value, component) => {
          // In the AA pattern (Bailey and others 2009), a population leaves through the slot of its opposite.
          const slot = this.streamed.has(field) ? field.velocities!.directions[component].opposite : component;
          const rank = field.velocities ? component || values.length : 0;
          return { place: loadOf(swapped.has(field) ? field.next : field, slot, center), value, rank };
        }),
      )
      // Direction by direction, and the rest population last, as it sums the others: few values are then live at once.
      .sort((a, b) => a.rank - b.rank);
    return {
      domain: onGrid ? 'cells' : 'list',
      stores: [...stores, ...this.scatters],
      reductions: [...this.reductions].map(([target, value]) => ({ target, value })),
    };
  }

  private readonly reduce = (target: Reduction, value: Scalar): void => {
    const earlier = this.reductions.get(target);
    this.reductions.set(
      target,
      earlier ? { sum: add, minimum: min, maximum: max }[target.kind](earlier, value) : toReal(value),
    );
  };

  /** Leaves nothing of the results in other ranks' rows. */
  private confine(own: Expression): void {
    if (this.scatters.length)
      throw new TypeError(
        'on several ranks, a kernel that calls row.locate cannot scatter or accumulate; split it in two',
      );
    for (const [field, values] of this.locus.written)
      this.locus.written.set(
        field,
        values.map((value) => select(own, value, 0)),
      );
    // Generated code holds only finite numbers.
    for (const [target, value] of this.reductions)
      this.reductions.set(target, select(own, value, { sum: 0, minimum: 3e38, maximum: -3e38 }[target.kind]));
  }

  private cell(system: KernelSystem): Cell {
    const stream = (field: Field<Vector>): void => {
      checkAccess(system, 'writes', field);
      if (!field.velocities)
        throw new TypeError(`${quote(field.name)} cannot stream, as its shape is not a velocity set`);
      this.locus.write(field, this.locus.read(field));
      this.streamed.add(field);
    };
    return Object.assign(this.locus.element(system), { stream, reduce: this.reduce });
  }

  private row(system: KernelSystem & { kind: 'list' }): Row {
    const scatter =
      (accumulate: boolean) =>
      (field: Field, index: Scalar, value: Scalar | Vector): void => {
        checkAccess(system, accumulate ? 'adds' : 'writes', field);
        componentsOf(field, value).forEach((part, component) => {
          this.scatters.push({ place: gatherOf(field, index, component), value: part, accumulate });
        });
      };
    const extras: Pick<Row, 'scatter' | 'accumulate' | 'scatterComponent' | 'cell' | 'reduce' | 'locate'> = {
      locate: (position, reach) => {
        for (const field of system.reads ?? []) {
          if (!(field.domain instanceof Grid && field.domain.split)) continue;
          this.own ??= field.domain.ownsAt(position);
          this.reach.set(field, Math.max(reach, this.reach.get(field) ?? 0));
        }
      },
      reduce: this.reduce,
      scatter: scatter(false),
      accumulate: scatter(true),
      scatterComponent: (field, index, component, value) => {
        checkAccess(system, 'writes', field);
        const [part] = componentsOf(field, Array(field.components).fill(value));
        this.scatters.push({ place: gatherOf(field, index, component), value: part });
      },
      cell: (grid, index, position) =>
        new Locus(grid, this.stepFields, { index, position, reach: this.reach }).element(system),
    };
    return Object.assign(this.locus.element(system), extras);
  }
}
