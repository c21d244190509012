import { map, Subject, take } from 'rxjs';
import type { Observable, Subscription } from 'rxjs';
import { Engine } from '../engine/engine.js';
import { InputError, quote, suggest } from '../engine/index.js';
import type { Box, SimulationEvent, World } from '../engine/index.js';
import { Loop } from '../engine/loop.js';
import { hostForProbe } from '../engine/sharing.js';
import { evaluate } from '../kernel/index.js';
import type { Body, Instant, Mesh, Reading, Run, Sample, Units } from '../plugin/index.js';
import { significant } from '../units/index.js';
import { requireAgreement } from './agreement.js';
import type { Prepared } from './prepare.js';
import { steadyState } from './steady.js';
import { watch } from './watchdog.js';

export type { Instant, Sample };

/** A field in the scene's units: x fastest, with the components of a cell side by side. */
export interface FieldData {
  readonly name: string;
  readonly components: number;
  readonly unit: string;
  readonly values: Float32Array | Float64Array;
}

export interface BodyData extends Mesh {
  readonly name: string;
}

export interface Frame extends Instant {
  /** The cells that the fields hold, if they are only one rank's. */
  readonly block?: Box;
  /** Those on the grid. */
  readonly fields: readonly FieldData[];
  /** Every membrane and front, in the scene's units. */
  readonly bodies: readonly BodyData[];
}

export interface Summary {
  readonly steps: number;
  readonly time: number;
  readonly dx: number;
  readonly dt: number;
  readonly cells: readonly number[];
  readonly units: string;
  readonly precision: string;
  readonly model: string;
  readonly backend: string;
  /** On each rank. */
  readonly threads: number;
  /** Only with MPI. */
  readonly ranks?: number;
  /** Million cell updates a second of stepping, over the whole box. */
  readonly mlups: number;
  readonly stopped: string;
  readonly probes: Sample['probes'];
  readonly warnings: readonly string[];
}

const pointsPrefix = 'points.';

/** Million cell updates a second of stepping, so far. */
export const mlupsOf = ({ loop: { stepping }, world }: Simulation): number =>
  stepping.steps && (stepping.steps * world.grid.cellCount) / stepping.milliseconds / 1000;

/** A running scene. Its streams complete when it is disposed of. */
export class Simulation implements Run {
  readonly world: World;
  readonly units: Units;
  readonly loop: Loop;
  /** At `output.probesEvery`. Probes are measured only while someone listens. */
  readonly probes$ = new Subject<Sample>();
  /** The scene's `output.fields`, at `output.every`. Each rank gets its own block of them. */
  readonly frames$ = new Subject<Frame>();
  readonly events$: Observable<SimulationEvent & Instant>;
  /** Several times a second. */
  readonly progress$: Observable<Instant>;
  /** Push a value here, or use `set` or `drive`, to change a parameter from the next batch of steps on. */
  readonly parameters$ = new Subject<{ name: string; value: number | string }>();
  private readonly drivers: Subscription[] = [];
  private latest?: Sample;
  private runs = 0;

  private constructor(
    readonly prepared: Prepared,
    readonly engine: Engine,
  ) {
    const { context, timing, scene } = prepared;
    ({ world: this.world, units: this.units } = context);
    const loop = (this.loop = new Loop(engine));
    this.events$ = engine.events$.pipe(map((event) => ({ ...event, ...this.instant })));
    this.progress$ = loop.steps$.pipe(map(() => this.instant));
    context.onWarning = (message) => engine.events$.next({ type: 'warning', message });
    this.consume(this.parameters$, ({ name, value }) => this.set(name, value));

    watch(this);
    const { steady } = scene.data.run;
    if (steady) loop.add(steadyState(context, engine.host, steady.value, () => loop.stop('steady')));
    this.publish(this.probes$, timing.probeInterval, async () => (this.latest = await this.sample()));
    this.publish(this.frames$, timing.frameInterval, () => this.blockFrame());
  }

  /** `restore` writes a saved state in place of the scene's initial one. */
  static async create(
    prepared: Prepared,
    threads?: number,
    restore?: (engine: Engine) => Promise<void>,
  ): Promise<Simulation> {
    if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= 1024)) {
      throw new InputError(`The number of threads is ${threads}. Give a whole number from 1 to 1024.`);
    }
    const engine = await Engine.create(prepared.plan, prepared.platform, threads);
    try {
      await restore?.(engine);
      await prepared.context.entities.attach(engine.host);
      await (restore ? engine.refresh() : engine.initialize());
      const simulation = new Simulation(prepared, engine);
      for (const plugin of prepared.registry.plugins) await plugin.start?.(simulation);
      return simulation;
    } catch (error) {
      await engine.dispose();
      throw error;
    }
  }

  get instant(): Instant {
    const { step } = this.loop;
    return { step, time: significant(step * this.units.dt, 15) };
  }

  /** Runs to the scene's end, or until `stop`. */
  async run(): Promise<Summary> {
    const { lastStep, limit } = this.prepared.timing;
    return this.summary(await this.whileRunning(this.loop.run(lastStep, limit)));
  }

  /** Takes this many steps, with the observations that fall among them, whatever the scene's end. */
  async advance(steps: number): Promise<void> {
    if (!(Number.isInteger(steps) && steps >= 0))
      throw new InputError(`Cannot advance by ${steps} steps. Give a whole number, 0 or more.`);
    await this.whileRunning(this.loop.run(this.loop.step + steps, 'steps', false));
  }

  stop(reason = 'stopped'): void {
    this.loop.stop(reason);
  }

  /** A parameter's present value, in the scene's units. */
  get(name: string): number {
    const { parameters } = this.prepared.scene;
    if (!parameters.parameterNames.includes(name))
      throw new InputError(`There is no parameter ${quote(name)}. ${suggest(name, parameters.parameterNames)}`);
    return evaluate(parameters.parameter(name).value({ time: this.instant.time }));
  }

  set(name: string, value: number | string): void {
    this.prepared.scene.parameters.set(name, value);
  }

  /** Makes a parameter follow a stream. A bad value, or an error in the stream, fails the run. */
  drive(name: string, values$: Observable<number | string>): Subscription {
    const subscription = this.consume(values$, (value) => this.set(name, value));
    this.drivers.push(subscription);
    return subscription;
  }

  /** Adds an entity, written as in a scene. During a run, call it from a `consume` handler, which falls between steps. */
  async addEntity(name: string, components: object): Promise<void> {
    await this.prepared.context.addEntity(name, components);
    await this.refresh();
  }

  async removeEntity(name: string): Promise<void> {
    await this.prepared.context.removeEntity(name);
    await this.refresh();
  }

  /** Subscribes a handler that may be slow. The run waits for it, instead of queueing values. */
  consume<Value>(source: Observable<Value>, handle: (value: Value) => unknown): Subscription {
    return this.loop.consume(source, handle);
  }

  /** The whole field, on every rank. */
  field(name: string): Promise<FieldData> {
    return this.fieldIn(name);
  }

  frame(names = this.prepared.output.fields): Promise<Frame> {
    return this.frameIn(names);
  }

  /** As `frames$` has it. */
  blockFrame(): Promise<Frame> {
    const { split, block } = this.world.grid;
    return this.frameIn(this.prepared.output.fields, split ? block : undefined);
  }

  private async fieldIn(name: string, block?: Box): Promise<FieldData> {
    const { fields, bodies } = this.prepared.context;
    const body = name.startsWith(pointsPrefix) && bodies.get(name.slice(pointsPrefix.length));
    if (body)
      return {
        name,
        components: this.units.axes,
        unit: this.units.name('length'),
        values: (await this.body(body)).points,
      };
    const field = fields.get(name);
    if (!field) throw new InputError(`There is no field ${quote(name)}. ${suggest(name, fields.keys())}`);
    const values = await (block ? this.engine.host.sampleBlock(field) : this.engine.host.sample(field));
    const scale = this.units.scale(field.kind);
    if (scale !== 1) for (let index = 0; index < values.length; index++) values[index] *= scale;
    return {
      name,
      components: field.shape === 'vector' ? this.units.axes : 1,
      unit: this.units.name(field.kind),
      values,
    };
  }

  private async frameIn(names: readonly string[], block?: Box): Promise<Frame> {
    const fields = await Promise.all(
      names.filter((name) => !name.startsWith(pointsPrefix)).map((name) => this.fieldIn(name, block)),
    );
    const bodies: BodyData[] = [];
    for (const body of this.prepared.context.bodies.values()) bodies.push(await this.body(body));
    return { ...this.instant, ...(block && { block }), fields, bodies };
  }

  /** Measures the scene's probes now. */
  async sample(): Promise<Sample> {
    const readings: [string, Reading][] = [];
    for (const [name, { measure }] of this.prepared.probes)
      readings.push([
        name,
        await measure(this.world.grid.split ? hostForProbe(this.engine.host, name) : this.engine.host),
      ]);
    requireAgreement(this.world.grid.ranks, () => readings.map(([name, value]) => [`The probe ${quote(name)}`, value]));
    return { ...this.instant, probes: Object.fromEntries(readings) };
  }

  async summary(stopped: string): Promise<Summary> {
    const { step, time } = this.instant;
    const { grid, precision } = this.world;
    const { dx, dt, system } = this.units;
    const { name, threads } = this.engine.backend;
    const { probes } = this.latest?.step === step ? this.latest : await this.sample();
    const model = this.prepared.chosen.model.name;
    const warnings = [...new Set(grid.ranks.gather([...this.prepared.context.warnings]).flat())];
    return {
      steps: step,
      time,
      dx,
      dt,
      cells: grid.size,
      units: system,
      precision,
      model,
      backend: name,
      threads,
      ...(this.prepared.platform.ranks && { ranks: grid.ranks.count }),
      mlups: mlupsOf(this),
      stopped,
      probes,
      warnings,
    };
  }

  /** Ends the worker threads. Without it, they keep nothing alive but their memory. */
  async dispose(): Promise<void> {
    for (const driver of this.drivers) driver.unsubscribe();
    for (const stream of [this.probes$, this.frames$, this.parameters$, this.loop.steps$]) stream.complete();
    await this.engine.dispose();
  }

  private whileRunning<Result>(run: Promise<Result>): Promise<Result> {
    this.runs++;
    return run.finally(() => this.runs--);
  }

  /** At once, or as soon as the present batch of steps has ended. */
  private async refresh(): Promise<void> {
    this.latest = undefined;
    if (this.runs) this.consume(this.loop.steps$.pipe(take(1)), () => this.engine.refresh());
    else await this.engine.refresh();
  }

  private async body(body: Body): Promise<BodyData> {
    const { points, elements } = await body.mesh(this.engine.host);
    return { name: body.name, points: points.map((value) => value * this.units.dx), elements };
  }

  private publish<Value>(stream: Subject<Value>, interval: number, make: () => Promise<Value>): void {
    this.loop.add({ interval, observe: async () => (stream.observed ? stream.next(await make()) : undefined) });
  }
}
