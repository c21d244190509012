import type { Backend, Device } from '../backends/backend.js';
import { reachable } from '../kernel/expression.js';
import type { Expression, Reduction } from '../kernel/index.js';
import { blame, checkAccess } from './access.js';
import { sequence } from './action.js';
import type { Action } from './action.js';
import { List } from './domain.js';
import { quote, SystemError } from './errors.js';
import type { Sweep } from './fusion.js';
import { isSplit } from './inspection.js';
import { Launcher } from './launcher.js';
import { Profile } from './profile.js';
import type { Residency } from './residency.js';
import { Sampler } from './sampler.js';
import type { HostStage, Schedule, Stage } from './schedule.js';
import { checkHostAccess } from './sharing.js';
import type { Store } from './store.js';
import { changedBy } from './system.js';
import type { Host, SimulationEvent, System, Task } from './system.js';
import { routeReductions, Totals } from './totals.js';
import type { World } from './world.js';

/** Turns planned stages into actions, and gives plain TypeScript its access to the fields. */
export class Runner {
  /** Access between steps, free of any system's declarations. */
  readonly host: Host;
  readonly totals: Totals;
  readonly profile = new Profile();
  private readonly launcher: Launcher;
  private readonly sampler: Sampler;
  /** What kernels take from the host, earlier sums among it. */
  private readonly fedBack: ReadonlySet<Expression>;
  private readonly tasks = new WeakMap<Task, Promise<Action>>();

  constructor(
    private readonly world: World,
    schedule: Schedule,
    private readonly store: Store,
    private readonly backends: ReadonlyMap<string, Backend>,
    private readonly emit: (event: SimulationEvent) => void,
    /** Absent when every back end works in the arena. */
    private readonly residency?: Residency,
  ) {
    this.host = this.hostFor(undefined, (task) => {
      if (!this.tasks.has(task)) this.tasks.set(task, this.compileTask(schedule.planTask(task)));
      return this.tasks.get(task)!;
    });
    this.totals = new Totals(world.precision, this.host);
    this.launcher = new Launcher(schedule, store, backends, this.host, world.grid.ranks, residency);
    this.fedBack = new Set(reachable(schedule.sweeps.flatMap(({ lowered }) => lowered.uniforms)));
    this.sampler = new Sampler(world, this.host);
  }

  /** The action may leave reductions on devices: `totals.fetch` brings them to the host. */
  async compile(stages: readonly Stage[]): Promise<Action> {
    const { totals, launcher } = this;
    const deviceOf = ({ backend }: Sweep): Device | undefined => this.backends.get(backend)!.device;
    const routes = routeReductions(stages, deviceOf);
    const actionOf = (stage: Stage, order: number): Promise<Action> => {
      if (stage.kind === 'host') return this.routine(stage);
      const sweep = { ...stage, lowered: totals.lower(stage, routes[order].kept) };
      if (!deviceOf(stage)) return launcher.compile(sweep, { exact: this.exactSums(stage) });
      if (!stage.reductions.length) return launcher.compile(sweep);
      return launcher.compile(sweep, {
        totals: { field: totals.fieldOf(stage), record: totals.record.bind(totals, stage) },
      });
    };
    const actions = await Promise.all(stages.map(actionOf));
    return sequence(
      stages.map((stage, order) => {
        const fetches = this.residency && routes[order].waits;
        const timed = this.profile.timed(stage, actions[order]);
        const action = fetches ? sequence([() => totals.fetch(), timed]) : timed;
        const every = stage.kind === 'host' && stage.system.every;
        return every ? () => (this.world.time.value % every ? undefined : action()) : action;
      }),
    );
  }

  /** By this rank to others, for halos and boundaries. */
  get bytesSent(): number {
    return this.launcher.borders?.bytesSent ?? 0;
  }

  /** Of the sums that ranks would share, those that a kernel reads, or `all`. They get the same bits on any ranks. */
  private exactSums({ domain, reductions }: Sweep, all = false): Reduction[] {
    if (domain instanceof List && !domain.divided) return [];
    return reductions.filter((reduction) => reduction.kind === 'sum' && (all || this.fedBack.has(reduction)));
  }

  /** A host system may have done different things on different ranks. Afterwards they must agree on what has changed. */
  private reconcile(system: System): void {
    for (const field of changedBy(system)) if (isSplit(field)) this.launcher.touch(field);
    if (system.phase !== 'layout') return;
    const lists = this.world.domains.filter((domain): domain is List => domain instanceof List && domain.divided);
    const totals = this.world.grid.ranks.total(lists.map(({ count }) => count));
    lists.forEach((list, index) => (list.size.value = totals[index]));
  }

  /** Whoever runs a task is waiting for its reductions, so they come back at once. */
  private async compileTask(sweeps: readonly Sweep[], owner?: HostStage): Promise<Action> {
    const exactly = owner?.system.phase === 'initialize';
    const compile = async (sweep: Sweep): Promise<Action> => {
      const exact = exactly && !this.backends.get(sweep.backend)!.device ? this.exactSums(sweep, true) : [];
      const action = await this.launcher.compile(sweep, { exact });
      return owner ? this.profile.counted(owner, sweep, action) : action;
    };
    return sequence(await Promise.all(sweeps.map(compile)));
  }

  private hostFor(stage: HostStage | undefined, actionOf: (task: Task) => Action | Promise<Action>): Host {
    return {
      read: async (field) => {
        checkAccess(stage?.system, 'reads', field);
        if (stage) checkHostAccess(stage.system, 'reads', field);
        if (this.residency) await this.residency.bring(this.store.of(field));
        return this.store.arrays(field);
      },
      write: async (field) => {
        checkAccess(stage?.system, 'adds', field);
        if (stage) checkHostAccess(stage.system, 'writes', field);
        if (this.residency) await this.residency.claim(this.store.of(field));
        this.launcher.touch(field);
        return this.store.arrays(field);
      },
      resize: (list, count) => this.resize(list, count),
      run: async (task) => (await actionOf(task))(),
      sample: (view, cells) => this.sampler.sample(view, cells),
      sampleBlock: (view) => this.sampler.sampleBlock(view),
      emit: this.emit,
    };
  }

  private async resize(list: List, count: number): Promise<void> {
    if (this.residency && count !== list.count)
      for (const storage of this.store.storagesOn(list)) await this.residency.claim(storage);
    this.store.resize(list, count);
  }

  private async routine(stage: HostStage): Promise<Action> {
    const { system } = stage;
    const actions = new Map(
      await Promise.all(
        [...stage.tasks].map(async ([task, sweeps]) => [task, await this.compileTask(sweeps, stage)] as const),
      ),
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
    const run: Action = () => {
      try {
        return (system.run(host) as Promise<void> | undefined)?.catch?.(fail);
      } catch (error) {
        fail(error);
      }
    };
    return this.world.grid.split ? sequence([run, () => this.reconcile(system)]) : run;
  }
}
