import { Subject } from 'rxjs';
import { Arena, lineBytes } from '../backends/arena.js';
import type { Backend, BackendProvider, Device, Traffic } from '../backends/backend.js';
import { sequence } from './action.js';
import type { Action } from './action.js';
import { Grid } from './domain.js';
import { chooseBackend } from './placement.js';
import type { Choice } from './placement.js';
import type { Ranks } from './ranks.js';
import type { StageProfile } from './profile.js';
import { Residency } from './residency.js';
import { Runner } from './runner.js';
import { defaultBackend, parts } from './schedule.js';
import type { Part, Schedule } from './schedule.js';
import { plannedBytes, Store } from './store.js';
import type { Host, SimulationEvent } from './system.js';
import type { World } from './world.js';

/** What the place where the engine runs has to offer. */
export interface Hardware {
  /** Fastest first. */
  readonly backends: readonly BackendProvider[];
  readonly threads: number;
  /** The processes that share the grid, if there are several. */
  readonly ranks?: Ranks;
  /** A chance to advise the operating system about new memory. */
  prepare?(arena: Arena, plannedBytes: number): void;
}

/** A schedule with its memory counted and its back ends chosen, but nothing allocated. */
export interface Plan {
  readonly world: World;
  readonly schedule: Schedule;
  readonly bytes: number;
  /** By the name that sweeps give. */
  readonly choices: ReadonlyMap<string, Choice>;
}

export async function planEngine(
  world: World,
  schedule: Schedule,
  hardware: Hardware,
  backend = 'auto',
): Promise<Plan> {
  const { precision } = world;
  for (const domain of world.domains)
    if (domain instanceof Grid) domain.layOut(lineBytes / (precision === 'f32' ? 4 : 8));
  const bytes = schedule.storedFields.reduce((total, field) => total + plannedBytes(field, precision), 0);
  const { step, refresh } = schedule.stages;
  const hostSystem = [...step, ...refresh].filter((stage) => stage.kind === 'host').find(({ system }) => !system.every)
    ?.system.name;
  const choices = new Map<string, Choice>();
  for (const name of new Set([defaultBackend, ...schedule.sweeps.map((sweep) => sweep.backend)])) {
    choices.set(
      name,
      await chooseBackend(
        hardware.backends,
        name === defaultBackend ? backend : name,
        { precision, bytes },
        hostSystem,
      ),
    );
  }
  return { world, schedule, bytes, choices };
}

/** A plan, allocated and compiled. */
export class Engine {
  readonly events$ = new Subject<SimulationEvent>();
  readonly host: Host;
  private readonly runner: Runner;
  private readonly devices: readonly Device[];
  private actions!: Record<Part, Action>;

  private constructor(
    readonly plan: Plan,
    readonly arena: Arena,
    private readonly backends: ReadonlyMap<string, Backend>,
  ) {
    const devices = (this.devices = [...new Set(backends.values())].flatMap(({ device }) => device ?? []));
    const store = new Store(arena, (block) => {
      for (const device of devices) device.forget(block);
      arena.release(block);
    });
    const emit = (event: SimulationEvent): void => this.events$.next(event);
    this.runner = new Runner(
      plan.world,
      plan.schedule,
      store,
      backends,
      emit,
      devices.length ? new Residency() : undefined,
    );
    this.host = this.runner.host;
  }

  /** The state is still empty: call `initialize`, or write a saved one and call `refresh`. */
  static async create(plan: Plan, hardware: Hardware, threads = hardware.threads): Promise<Engine> {
    const arena = new Arena(plan.bytes, plan.world.precision);
    hardware.prepare?.(arena, plan.bytes);
    const created = new Map<BackendProvider, Backend>();
    const backends = new Map<string, Backend>();
    try {
      for (const [name, { provider }] of plan.choices) {
        if (!created.has(provider)) created.set(provider, await provider.create(arena, threads));
        backends.set(name, created.get(provider)!);
      }
      const engine = new Engine(plan, arena, backends);
      const compiled = await Promise.all(
        parts.map(async (part) => [part, await engine.runner.compile(plan.schedule.stages[part])]),
      );
      engine.actions = Object.fromEntries(compiled) as Record<Part, Action>;
      await engine.runPart('layout');
      return engine;
    } catch (error) {
      await Promise.all([...created.values()].map((backend) => backend.dispose()));
      throw error;
    }
  }

  get backend(): Backend {
    return this.backends.get(defaultBackend)!;
  }

  /** Summed over the devices in use, since the start. All zero on CPU back ends. */
  get traffic(): Traffic {
    const total = (counter: keyof Traffic): number =>
      this.devices.reduce((sum, { traffic }) => sum + traffic[counter], 0);
    return { readBacks: total('readBacks'), uploads: total('uploads'), deviceBytes: total('deviceBytes') };
  }

  /** By this rank to others, for halos and boundaries, since the start. */
  get bytesSent(): number {
    return this.runner.bytesSent;
  }

  /** What each stage has cost since `startProfile`. */
  get profile(): StageProfile[] {
    return this.runner.profile.stages;
  }

  startProfile(): void {
    const grids = this.plan.world.domains.filter((domain) => domain instanceof Grid);
    this.runner.profile.start(grids, sequence(this.devices.map((device) => () => device.finish())));
  }

  async initialize(): Promise<void> {
    for (const part of ['initialize', 'start'] as const) {
      await this.runPart(part);
      await this.refresh();
    }
  }

  async refresh(): Promise<void> {
    await this.runPart('restore');
    await this.runPart('refresh');
  }

  async advance(steps: number): Promise<void> {
    const { time } = this.plan.world;
    const step = sequence([this.actions.step, () => void time.value++, this.actions.refresh]);
    for (let taken = 0; taken < steps; taken++) {
      const pending = step();
      if (pending) await pending;
    }
    await this.runner.totals.fetch();
    // Launches only queue work. Without the wait, the queue would grow and the speed would be a fiction.
    for (const device of this.devices) await device.finish();
  }

  async dispose(): Promise<void> {
    this.events$.complete();
    await Promise.all([...new Set(this.backends.values())].map((backend) => backend.dispose()));
  }

  private async runPart(part: Part): Promise<void> {
    await this.actions[part]();
    await this.runner.totals.fetch();
  }
}
