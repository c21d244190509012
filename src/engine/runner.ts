import type { Backend, Kernel, Pending, Spans, Storage } from '../backends/backend.js';
import { evaluator } from '../kernel/index.js';
import { blame, checkAccess } from './access.js';
import { Grid } from './domain.js';
import { quote, SystemError } from './errors.js';
import type { Field } from './field.js';
import type { Sweep } from './fusion.js';
import { Copies } from './halo.js';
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

/** Turns planned stages into actions, and keeps ghost cells up to date between them. */
export class Runner {
  /** Access between steps, free of any system's declarations. */
  readonly host: Host;
  private readonly sampler: Sampler;
  /** Whether each field has changed since its ghost cells were filled. */
  private readonly changed = new Map<Field, boolean>();
  private readonly regions = new Map<string, Region & { version: number }>();
  private readonly copies = new Map<string, Copies>();
  private readonly tasks = new WeakMap<Task, Promise<Action>>();

  constructor(
    world: World,
    private readonly schedule: Schedule,
    private readonly store: Store,
    private readonly backends: ReadonlyMap<string, Backend>,
    private readonly emit: (event: SimulationEvent) => void,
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
        return this.store.arrays(field);
      },
      write: async (field) => {
        checkAccess(stage?.system, 'adds', field);
        this.changed.set(field, true);
        return this.store.arrays(field);
      },
      resize: async (list, count) => this.store.resize(list, count),
      run: async (task) => (await actionOf(task))(),
      sample: (view, cells) => this.sampler.sample(view, cells),
      emit: this.emit,
    };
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

  private async sweep(sweep: Sweep): Promise<Action> {
    const [[kernel], fills, crossings] = await Promise.all([
      this.backends.get(sweep.backend)!.compile([sweep.lowered.program]),
      Promise.all(sweep.halos.map((field) => this.fill(field, sweep.backend))),
      Promise.all(sweep.streamed.map((field) => this.copy(field, field.velocities!, sweep.backend))),
    ]);
    return sequence([...fills, ...this.launch(sweep, kernel), ...crossings]);
  }

  private launch(sweep: Sweep, kernel: Kernel): Action[] {
    const { domain, reductions, stored, streamed, swapped } = sweep;
    const fields = sweep.lowered.sources as readonly Field[];
    const evaluateArguments = evaluator(sweep.lowered.uniforms);
    const launch = {
      storages: [] as Storage[],
      arguments: evaluateArguments(),
      size: 0,
      spans: undefined as Spans | undefined,
      results: new Float64Array(reductions.length),
    };
    const regionKey = `${sweep.everywhere} ${domain.name}`;
    const run = (): Pending => {
      for (let binding = 0; binding < fields.length; binding++)
        launch.storages[binding] = this.store.of(fields[binding]);
      evaluateArguments();
      if (domain instanceof Grid)
        launch.size = (launch.spans = this.region(regionKey, domain, sweep.everywhere)).cellCount;
      else launch.size = domain.count;
      return kernel(launch);
    };
    const conclude = (): void => {
      for (let slot = 0; slot < reductions.length; slot++) reductions[slot].value = launch.results[slot];
      for (const field of streamed) this.store.flip(field);
      for (const field of swapped) this.store.swap(field);
      for (const field of stored) this.changed.set(field, true);
    };
    return [run, conclude];
  }

  private region(key: string, grid: Grid, everywhere: boolean): Region {
    const known = this.regions.get(key);
    if (known?.version === grid.version) return known;
    for (const block of known ? [known.block, known.chunks] : []) this.store.arena.release(block);
    const region = { ...findSpans(grid, everywhere, this.store.arena), version: grid.version };
    this.regions.set(key, region);
    return region;
  }

  private async fill(field: Field, backend: string): Promise<Action> {
    const copy = await this.copy(field, field.definition.outside ?? 'mirrored', backend);
    const update = sequence([copy, () => void this.changed.set(field, false)]);
    return () => (this.changed.get(field) === false ? undefined : update());
  }

  private async copy(field: Field, kind: ConstructorParameters<typeof Copies>[1], backend: string): Promise<Action> {
    const grid = field.domain as Grid;
    if (kind !== 'mirrored' && !grid.periodic.includes(true)) return () => undefined;
    const key = `${typeof kind === 'string' ? kind : kind.name} ${grid.name}`;
    if (!this.copies.has(key)) this.copies.set(key, new Copies(grid, kind));
    const copies = this.copies.get(key)!;
    const action = await this.compile([this.schedule.planCopy(copies.system(field), backend)]);
    return sequence([() => (copies.stale ? copies.rebuild(this.host) : undefined), action]);
  }
}
