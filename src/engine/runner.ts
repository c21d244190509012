import type { Backend, Device, Kernel, Pending, Spans, Storage } from '../backends/backend.js';
import { evaluator } from '../kernel/index.js';
import { blame, checkAccess } from './access.js';
import { Grid } from './domain.js';
import type { List } from './domain.js';
import { quote, SystemError } from './errors.js';
import type { Field } from './field.js';
import type { Sweep } from './fusion.js';
import { Copies } from './halo.js';
import type { Residency } from './residency.js';
import { Sampler } from './sampler.js';
import type { HostStage, Schedule, Stage } from './schedule.js';
import { findSpans } from './spans.js';
import type { Region } from './spans.js';
import type { Store } from './store.js';
import type { Host, SimulationEvent, Task } from './system.js';
import type { World } from './world.js';

export type Action = () => Pending;

/** Stays synchronous, and allocates nothing, until an action has to wait. */
export function sequence(actions: readonly Action[]): Action {
  const resume = (first: number): Pending => {
    for (let index = first; index < actions.length; index++) {
      const pending = actions[index]();
      if (pending) return pending.then(() => resume(index + 1));
    }
  };
  return () => resume(0);
}

/** Turns planned stages into actions, and keeps ghost cells and devices' copies up to date between them. */
export class Runner {
  /** Access between steps, free of any system's declarations. */
  readonly host: Host;
  private readonly sampler: Sampler;
  /** Counts each field's changes, so that each memory can tell whether its ghost cells are out of date. */
  private readonly changes = new Map<Field, number>();
  private readonly filled = new Map<Device | undefined, Map<Field, number>>();
  private readonly regions = new Map<string, Region & { version: number }>();
  private readonly copies = new Map<string, Copies>();
  private readonly tasks = new WeakMap<Task, Promise<Action>>();

  constructor(
    world: World,
    private readonly schedule: Schedule,
    private readonly store: Store,
    private readonly backends: ReadonlyMap<string, Backend>,
    private readonly emit: (event: SimulationEvent) => void,
    /** Absent when every back end works in the arena. */
    private readonly residency?: Residency,
  ) {
    this.host = this.hostFor(undefined, (task) => {
      if (!this.tasks.has(task)) this.tasks.set(task, this.compile(schedule.planTask(task)));
      return this.tasks.get(task)!;
    });
    this.sampler = new Sampler(world, this.host);
  }

  async compile(stages: readonly Stage[]): Promise<Action> {
    return sequence(
      await Promise.all(stages.map((stage) => (stage.kind === 'sweep' ? this.sweep(stage) : this.routine(stage)))),
    );
  }

  private hostFor(stage: HostStage | undefined, actionOf: (task: Task) => Action | Promise<Action>): Host {
    return {
      read: async (field) => {
        checkAccess(stage?.system, 'reads', field);
        if (this.residency) await this.residency.bring(this.store.of(field));
        return this.store.arrays(field);
      },
      write: async (field) => {
        checkAccess(stage?.system, 'adds', field);
        if (this.residency) await this.residency.claim(this.store.of(field));
        this.touch(field);
        return this.store.arrays(field);
      },
      resize: (list, count) => this.resize(list, count),
      run: async (task) => (await actionOf(task))(),
      sample: (view, cells) => this.sampler.sample(view, cells),
      emit: this.emit,
    };
  }

  private touch(field: Field): void {
    this.changes.set(field, (this.changes.get(field) ?? 0) + 1);
  }

  private async resize(list: List, count: number): Promise<void> {
    if (this.residency && count !== list.count)
      for (const storage of this.store.storagesOn(list)) await this.residency.claim(storage);
    this.store.resize(list, count);
  }

  private async routine(stage: HostStage): Promise<Action> {
    const { system } = stage;
    const actions = new Map(
      await Promise.all([...stage.tasks].map(async ([task, sweeps]) => [task, await this.compile(sweeps)] as const)),
    );
    const host = this.hostFor(stage, (task) => {
      if (actions.has(task)) return actions.get(task)!;
      throw new SystemError(
        `System ${quote(system.name)} runs a task without declaring it. Add the task to its "tasks".`,
      );
    });
    const fail = (error: unknown): never => {
      throw blame(system, error);
    };
    return () => {
      try {
        return (system.run(host) as Promise<void> | undefined)?.catch?.(fail);
      } catch (error) {
        fail(error);
      }
    };
  }

  /** Filling ghost cells is no change: other memories keep their copies, and fill their own ghosts. */
  private async sweep(sweep: Sweep, ghostsOnly = false): Promise<Action> {
    const [[kernel], fills, crossings] = await Promise.all([
      this.backends.get(sweep.backend)!.compile([sweep.lowered.program]),
      Promise.all(sweep.halos.map((field) => this.fill(field, sweep.backend))),
      Promise.all(sweep.streamed.map((field) => this.copy(field, field.velocities!, sweep.backend))),
    ]);
    const { device } = this.backends.get(sweep.backend)!;
    const placed = this.residency?.guard(kernel, device, ghostsOnly ? [] : sweep.lowered.program.bindings) ?? kernel;
    return sequence([...fills, ...this.launch(sweep, placed, ghostsOnly ? [] : sweep.stored), ...crossings]);
  }

  private launch(sweep: Sweep, kernel: Kernel, changed: readonly Field[]): Action[] {
    const { domain, reductions, streamed, swapped } = sweep;
    const fields = sweep.lowered.sources as readonly Field[];
    const evaluateArguments = evaluator(sweep.lowered.uniforms);
    const launch = {
      storages: [] as Storage[],
      arguments: evaluateArguments(),
      size: 0,
      independentRows: undefined as number | undefined,
      spans: undefined as Spans | undefined,
      results: new Float64Array(reductions.length),
    };
    const [first, fused] = sweep.systems;
    const independentRows = first.kind === 'list' && !fused ? first.independentRows : undefined;
    const regionKey = `${sweep.everywhere} ${domain.name}`;
    const run = (): Pending => {
      for (let binding = 0; binding < fields.length; binding++)
        launch.storages[binding] = this.store.of(fields[binding]);
      evaluateArguments();
      launch.independentRows = independentRows?.value;
      if (domain instanceof Grid)
        launch.size = (launch.spans = this.region(regionKey, domain, sweep.everywhere)).cellCount;
      else launch.size = domain.count;
      return kernel(launch);
    };
    const conclude = (): void => {
      for (let slot = 0; slot < reductions.length; slot++) reductions[slot].value = launch.results[slot];
      for (const field of streamed) this.store.flip(field);
      for (const field of swapped) this.store.swap(field);
      for (const field of changed) this.touch(field);
    };
    return [run, conclude];
  }

  private region(key: string, grid: Grid, everywhere: boolean): Region {
    const known = this.regions.get(key);
    if (known?.version === grid.version) return known;
    for (const block of known ? [known.block, known.chunks] : []) this.store.release(block);
    const region = { ...findSpans(grid, everywhere, this.store.arena), version: grid.version };
    this.regions.set(key, region);
    return region;
  }

  private async fill(field: Field, backend: string): Promise<Action> {
    const copy = await this.copy(field, field.definition.outside ?? 'mirrored', backend);
    const { device } = this.backends.get(backend)!;
    if (!this.filled.has(device)) this.filled.set(device, new Map());
    const filled = this.filled.get(device)!;
    const update = sequence([copy, () => void filled.set(field, this.changes.get(field) ?? 0)]);
    return () => (filled.get(field) === (this.changes.get(field) ?? 0) ? undefined : update());
  }

  private async copy(field: Field, kind: ConstructorParameters<typeof Copies>[1], backend: string): Promise<Action> {
    const grid = field.domain as Grid;
    if (kind !== 'mirrored' && !grid.periodic.includes(true)) return () => undefined;
    const key = `${typeof kind === 'string' ? kind : kind.name} ${grid.name}`;
    if (!this.copies.has(key)) this.copies.set(key, new Copies(grid, kind));
    const copies = this.copies.get(key)!;
    const action = await this.sweep(this.schedule.planCopy(copies.system(field), backend), typeof kind === 'string');
    return sequence([() => (copies.stale ? copies.rebuild(this.host) : undefined), action]);
  }
}
