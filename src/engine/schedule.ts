import { quote, SystemError } from './errors.js';
import type { Field } from './field.js';
import { Group } from './fusion.js';
import type { Sweep } from './fusion.js';
import { orderSystems } from './order.js';
import { checkSharing } from './sharing.js';
import { changedBy, stepPhases } from './system.js';
import type { CellKernel, HostRoutine, KernelSystem, Phase, Placement, System, Task } from './system.js';
import type { World } from './world.js';

export interface HostStage {
  readonly kind: 'host';
  readonly system: HostRoutine & Placement;
  readonly tasks: ReadonlyMap<Task, readonly Sweep[]>;
}

export type Stage = Sweep | HostStage;

/** The step's phases run as one part, so that they can fuse. */
export const parts = ['layout', 'initialize', 'start', 'restore', 'step', 'refresh'] as const;
export type Part = (typeof parts)[number];

export interface ScheduleOptions {
  /** The back ends of systems that do not run on the scene's own. */
  readonly backends?: ReadonlyMap<string, string>;
  readonly switchedOff?: readonly string[];
}

/** Stands for the scene's own back end, which is chosen after planning. */
export const defaultBackend = 'default';

const partOf = (phase: Phase): Part => ((stepPhases as readonly Phase[]).includes(phase) ? 'step' : (phase as Part));
const isStepField = ({ lifetime }: Field): boolean => lifetime === 'step';

export const sweepsOf = (stages: readonly Stage[]): Sweep[] =>
  stages.flatMap((stage) => (stage.kind === 'sweep' ? stage : [...stage.tasks.values()].flat()));

/** The systems in order, fused into sweeps. Planning one allocates and compiles nothing. */
export class Schedule {
  readonly systems: readonly System[];
  readonly stages: Record<Part, readonly Stage[]>;
  private readonly replay: readonly CellKernel[];
  /** The step fields that reach memory. */
  private readonly needed = new Set<Field>();

  constructor(
    private readonly world: World,
    systems: readonly System[],
    private readonly options: ScheduleOptions = {},
  ) {
    this.systems = orderSystems(
      systems.map((system) => this.onGrid(system)),
      options.switchedOff,
    );
    const members = (part: Part): System[] => this.systems.filter(({ phase }) => partOf(phase) === part);
    for (const system of this.systems)
      if (system.kind !== 'cell' || partOf(system.phase) !== 'step') refuseStepWrites(system);
    this.replay = members('step').filter((system) => changedBy(system).some(isStepField)) as CellKernel[];
    // The step comes last, since it must store the step fields that the other parts load.
    const others = parts.filter((part) => part !== 'step').map((part) => [part, this.plan(members(part))]);
    this.stages = { ...Object.fromEntries(others), step: this.plan(members('step'), new Set()) };
  }

  get sweeps(): Sweep[] {
    return sweepsOf(Object.values(this.stages).flat());
  }

  /** Every field that takes memory. */
  get storedFields(): Field[] {
    const spares = this.sweeps.flatMap(({ swapped }) => swapped.map(({ next }) => next));
    return [...this.world.fields.filter((field) => !isStepField(field) || this.needed.has(field)), ...new Set(spares)];
  }

  /** Plans kernels that run between steps. */
  planTask(task: Task): Sweep[] {
    const stored = new Set(this.needed);
    const sweeps = this.planKernels(task, defaultBackend);
    const missing = [...this.needed].find((field) => !stored.has(field));
    if (missing) {
      this.needed.delete(missing);
      throw new SystemError(
        `${quote(task[0].name)} reads ${quote(missing.name)} in other cells, but that field is not stored. Read it in the cell itself.`,
      );
    }
    return sweeps;
  }

  /** Plans one of the engine's own copies, which work on whatever is stored. */
  planCopy(system: KernelSystem, backend: string): Sweep {
    return new Group(system, backend, { written: this.needed }).finish(this.world.precision, this.needed);
  }

  private onGrid<Kind extends KernelSystem | HostRoutine>(system: Kind): Kind {
    return system.kind === 'cell' && !system.over ? { ...system, over: this.world.grid } : system;
  }

  private planKernels(task: Task, backend: string, written?: ReadonlySet<Field>): Sweep[] {
    task.forEach(refuseStepWrites);
    return this.plan(
      task.map((system) => this.onGrid(system)),
      written && new Set(written),
      backend,
    ) as Sweep[];
  }

  /** `written` collects the step fields as they are written. Without it, the systems run outside the step. */
  private plan(systems: readonly (KernelSystem | System)[], written?: Set<Field>, inherited = defaultBackend): Stage[] {
    const drafts: (Group | HostStage)[] = [];
    const { split } = this.world.grid;
    let fusible = true;
    for (const system of systems) {
      const backend = this.options.backends?.get(system.name) ?? inherited;
      if (system.kind === 'host') {
        const tasks = new Map(system.tasks?.map((task) => [task, this.planKernels(task, backend, written)]));
        drafts.push({ kind: 'host', system, tasks });
        for (const field of system.reads ?? []) if (isStepField(field)) this.needed.add(field);
        continue;
      }
      const group = new Group(system, backend, {
        written: new Set(written),
        replay: written ? undefined : this.replay,
      });
      for (const field of group.written) written?.add(field);
      const last = drafts.at(-1);
      // Ranks treat the rows of such a list kernel unlike any other's.
      const apart = split && system.kind === 'list' && (group.located || Boolean(system.blockwise));
      if (!(fusible && !apart && last instanceof Group && last.absorb(group))) drafts.push(group);
      fusible = !apart;
    }
    // Backwards, so that each sweep knows what later ones load.
    return drafts
      .toReversed()
      .map((draft) => {
        if (!(draft instanceof Group)) return draft;
        const sweep = draft.finish(this.world.precision, this.needed);
        for (const field of sweep.loaded) if (isStepField(field)) this.needed.add(field);
        if (split) checkSharing(sweep, this.world, this.systems);
        return sweep;
      })
      .reverse();
  }
}

function refuseStepWrites(system: KernelSystem | HostRoutine): void {
  const field = changedBy(system).find(isStepField);
  if (field) {
    throw new SystemError(
      `System ${quote(system.name)} writes ${quote(field.name)}, which only cell systems inside the step may write. ` +
        'Write a field of your own, and add it from a cell system.',
    );
  }
}
