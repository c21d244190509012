import { constant, Expression, toExpression } from '../kernel/expression.js';
import { add, clamp, range, subtract, toInteger, toReal } from '../kernel/index.js';
import type { Offset, Scalar, Vector } from '../kernel/index.js';
import { blame, checkAccess } from './access.js';
import { Grid } from './domain.js';
import type { Domain } from './domain.js';
import { quote } from './errors.js';
import type { Field } from './field.js';
import type { Access, Cell, CellKernel } from './system.js';

/** What a `step` field holds when a sweep begins. */
export interface StepFields {
  /** Those that an earlier sweep of this step wrote. The others are zero. */
  readonly written: ReadonlySet<Field>;
  /** Outside the step: the systems whose arithmetic is repeated to get them. */
  readonly replay?: readonly CellKernel[];
}

export const unwrap = (field: Field, values: Expression[]): never =>
  (field.definition.shape === 'scalar' ? values[0] : values) as never;

export function componentsOf(field: Field, value: Scalar | Vector): Expression[] {
  const values = Array.isArray(value) ? (value as Vector) : [value as Scalar];
  if (values.length !== field.components) {
    throw new TypeError(`${quote(field.name)} has ${field.components} component(s), but was given ${values.length}`);
  }
  return values.map(field.type === 'real' ? toReal : toInteger);
}

export function loadOf(field: Field, component: number, offset: Offset): Expression {
  return new Expression('load', field.type, [], { source: field, component, offset });
}

/** Indices are clamped: compiled code would otherwise write anywhere once a position has become NaN. */
export function gatherOf(field: Field, index: Scalar, component: Scalar): Expression {
  const { domain } = field;
  const safe = clamp(toInteger(index), 0, subtract(domain.extent, 1));
  if (typeof component !== 'number') {
    return new Expression('gather', field.type, [safe, clamp(toInteger(component), 0, field.components - 1)], {
      source: field,
    });
  }
  if (!range(field.components).includes(component))
    throw new RangeError(`${quote(field.name)} has no component ${component}`);
  return new Expression('gather', field.type, [safe], { source: field, component });
}

/** Reads of one cell or row, which see what the sweep has written there so far. */
export class Locus {
  readonly written = new Map<Field, Expression[]>();
  private readonly center: Offset;
  private replayed?: Locus;

  /** With `remote`, the cell is found by index, and `remote.reach` collects how far each field is read. */
  constructor(
    private readonly domain: Domain,
    private readonly stepFields: StepFields,
    private readonly remote?: { index: Scalar; position?: Vector; reach: Map<Field, number> },
  ) {
    this.center = domain instanceof Grid ? domain.size.map(() => 0) : [];
  }

  get index(): Expression {
    return this.remote ? toInteger(this.remote.index) : new Expression('index', 'integer');
  }

  get position(): Expression[] {
    if (!this.remote)
      return this.center.map((_, number) => add(new Expression('coordinate', 'real', [], { number }), 0.5));
    if (!this.remote.position) throw new TypeError('it needs the position of a cell; pass one to row.cell()');
    return this.remote.position.map(toExpression);
  }

  read(field: Field, offset: Offset = this.center): Expression[] {
    this.checkDomain(field);
    if (offset.length !== this.center.length || !offset.every(Number.isInteger)) {
      throw new TypeError(`an offset is ${this.center.length} whole numbers, not [${offset.join(', ')}]`);
    }
    const local = !offset.some(Boolean);
    if (local && this.written.has(field)) return [...this.written.get(field)!];
    if (local && field.lifetime === 'step' && this.stepFields.replay) return this.replay().read(field);
    const { remote } = this;
    if (!remote)
      return this.stored(field, (component) =>
        loadOf(
          field,
          component,
          offset.map((value) => value + 0),
        ),
      );
    remote.reach.set(field, Math.max(remote.reach.get(field) ?? 0, ...offset.map(Math.abs)));
    return this.stored(field, (component) =>
      gatherOf(field, add(this.index, (this.domain as Grid).step(offset)), component),
    );
  }

  write(field: Field, value: Scalar | Vector): void {
    this.checkDomain(field);
    this.written.set(field, componentsOf(field, value));
  }

  stored(field: Field, load: (component: number) => Expression): Expression[] {
    const absent = field.lifetime === 'step' && !this.stepFields.replay && !this.stepFields.written.has(field);
    return range(field.components).map((component) => (absent ? constant(0) : load(component)));
  }

  /** What cell kernels and list kernels have in common, held to what the system declared. */
  element(system: Access | undefined): Omit<Cell, 'stream' | 'reduce'> {
    const allow = checkAccess.bind(undefined, system);
    const position = (): Expression[] => this.position;
    return {
      index: this.index,
      get position() {
        return position();
      },
      read: (field, offset) => (allow('reads', field), unwrap(field, this.read(field, offset))),
      write: (field, value) => (allow('writes', field), this.write(field, value)),
      add: (field, value) => {
        allow('adds', field);
        const old = this.read(field);
        this.write(
          field,
          componentsOf(field, value).map((part, component) => add(old[component], part)),
        );
      },
      gather: (field, index) => (
        allow('reads', field),
        unwrap(
          field,
          this.stored(field, (component) => gatherOf(field, index, component)),
        )
      ),
      gatherComponent: (field, index, component) => (
        allow('reads', field),
        this.stored(field, () => gatherOf(field, index, component))[0]
      ),
    };
  }

  private checkDomain(field: Field): void {
    if (field.domain !== this.domain) {
      throw new TypeError(
        `${quote(field.name)} lies on ${quote(field.domain.name)}, not on ${quote(this.domain.name)}; use gather or scatter`,
      );
    }
  }

  private replay(): Locus {
    if (this.replayed) return this.replayed;
    const writers = this.stepFields.replay!.filter(({ over }) => over === this.domain);
    const written = new Set<Field>();
    const shadow = (this.replayed = new Locus(this.domain, { written }, this.remote));
    for (const writer of writers) {
      try {
        writer.kernel(Object.assign(shadow.element(writer), { stream: () => undefined, reduce: () => undefined }));
      } catch (error) {
        throw blame(writer, error);
      }
      for (const field of [...shadow.written.keys()]) {
        if (field.lifetime === 'step') written.add(field);
        else shadow.written.delete(field);
      }
    }
    return shadow;
  }
}
