import type { Precision, Reduction } from '../kernel/index.js';
import { lower } from '../kernel/lower.js';
import type { Lowered, Trace } from '../kernel/lower.js';
import { blame } from './access.js';
import { Grid } from './domain.js';
import type { Domain } from './domain.js';
import type { Field } from './field.js';
import type { StepFields } from './reader.js';
import type { KernelSystem } from './system.js';
import { Tracer } from './trace.js';

/** Systems that run as one kernel. */
export interface Sweep {
  readonly kind: 'sweep';
  readonly systems: readonly KernelSystem[];
  readonly domain: Domain;
  readonly everywhere: boolean;
  /** Whether each row's results are zero on all ranks but one, and must be merged. */
  readonly located: boolean;
  readonly backend: string;
  /** Kept so that it can be lowered again, for a device that holds reductions itself. */
  readonly trace: Trace;
  readonly lowered: Lowered;
  readonly reductions: readonly Reduction[];
  /** The fields that it loads from memory and stores there. */
  readonly loaded: readonly Field[];
  readonly stored: readonly Field[];
  /** Fields whose ghost cells it reads. */
  readonly halos: readonly Field[];
  /** How far from a cell it reads each field that it loads. */
  readonly reach: ReadonlyMap<Field, number>;
  readonly streamed: readonly Field[];
  /** Fields that change places with their second buffer afterwards. */
  readonly swapped: readonly Field[];
}

export const nameOf = ({ systems }: Pick<Sweep, 'systems'>): string => systems.map(({ name }) => name).join(' + ');

const meet = <Item>(a: readonly Item[], b: readonly Item[]): boolean => a.some((item) => b.includes(item));
const isEverywhere = (system: KernelSystem): boolean => system.kind === 'cell' && Boolean(system.everywhere);

/** A sweep in the making. */
export class Group {
  private readonly systems: KernelSystem[];
  private readonly tracer: Tracer;

  /** Every system's `over` must be set. */
  constructor(
    first: KernelSystem,
    readonly backend: string,
    private readonly stepFields: StepFields,
  ) {
    this.systems = [first];
    this.tracer = new Tracer(first.over!, stepFields);
    this.tracer.run(first);
  }

  get written(): Field[] {
    return this.tracer.written;
  }

  get located(): boolean {
    return this.tracer.located;
  }

  /** Takes in the next group if they depend on each other only within a cell. */
  absorb(next: Group): boolean {
    const [[first], [other]] = [this.systems, next.systems];
    if (first.over !== other.over || isEverywhere(first) !== isEverywhere(other) || this.backend !== next.backend)
      return false;
    const [earlier, later] = [this.tracer, next.tracer];
    const [used, needed] = [earlier.inputs(), later.inputs()];
    const dependent =
      meet(earlier.written, needed.distant) ||
      meet(used.distant, [...later.written, ...later.moved]) ||
      meet(earlier.moved, [...needed.local, ...needed.distant, ...later.written, ...later.moved]) ||
      meet(
        [...used.local, ...earlier.written],
        later.moved.filter((field) => !later.streamed.has(field)),
      ) ||
      meet([...earlier.reductions.keys()], [...needed.reductions, ...later.reductions.keys()]) ||
      // Outside the step, a step field must follow what the earlier system changed.
      (this.stepFields.replay !== undefined &&
        meet(earlier.written, needed.local) &&
        Boolean(other.reads?.some(({ lifetime }) => lifetime === 'step')));
    if (dependent) return false;
    this.systems.push(other);
    this.tracer.run(other);
    return true;
  }

  /** Of the step fields, only those in `needed` are stored. */
  finish(precision: Precision, needed: ReadonlySet<Field>): Sweep {
    const { tracer, systems, backend } = this;
    const [first] = systems;
    const keep = (field: Field): boolean => field.lifetime !== 'step' || needed.has(field);
    const { distant } = tracer.inputs();
    const written = tracer.written.filter(keep);
    const swapped = written.filter((field) => distant.includes(field));
    try {
      if (meet(swapped, [...tracer.streamed]))
        throw new TypeError('it streams a field and reads its neighbours; split it in two');
      const trace = tracer.finish(keep, new Set(swapped));
      const lowered = lower(trace, precision);
      const reach = new Map<Field, number>();
      for (const { detail } of lowered.loads) {
        const field = detail.source as Field;
        reach.set(
          field,
          Math.max(reach.get(field) ?? 0, tracer.reach.get(field) ?? 0, ...(detail.offset ?? []).map(Math.abs)),
        );
      }
      for (const [{ domain }, depth] of reach) if (domain instanceof Grid) domain.requireHalo(depth);
      return {
        kind: 'sweep',
        systems,
        domain: first.over!,
        everywhere: isEverywhere(first),
        located: tracer.located,
        backend,
        trace,
        lowered,
        reductions: [...tracer.reductions.keys()],
        loaded: [...reach.keys()],
        stored: [...new Set([...written, ...tracer.moved])],
        halos: [...reach.keys()].filter((field) => reach.get(field)),
        reach,
        streamed: [...tracer.streamed],
        swapped,
      };
    } catch (error) {
      throw blame({ name: nameOf({ systems }) }, error);
    }
  }
}
