import { browserPlatform, createSimulation, probeColumns, reportOf } from '../../browser.js';
import type { BodyData, Instant, Sample, Simulation } from '../../browser.js';
import { figure, withUnit } from '../format.js';
import type { Description, ProbeRow, Progress, SceneRequest } from '../protocol.js';
import { isFraction, leadingFirst } from './source.js';
import type { Source, Values } from './source.js';

/** The least and the most time spent on steps between two pictures. */
const [shortestMilliseconds, longestMilliseconds] = [40, 400];
/** A small scene would otherwise be over before it has been seen. */
const fewestPictures = 200;

function describe(simulation: Simulation): Description {
  const { prepared, units, engine } = simulation;
  const { model, cells, dx, dt, precision, dimensionless, warnings } = reportOf(prepared);
  const [length, time] = [units.name('length'), units.name('time')];
  const fields = [...prepared.context.fields.values()].map(({ name, shape, kind }) => ({
    name,
    components: shape === 'scalar' ? 1 : units.axes,
    unit: units.name(kind),
  }));
  const numbers = Object.entries(dimensionless).map(
    ([name, value]) => `${name}\u00a0${typeof value === 'number' ? figure(value, 3) : value}`,
  );
  const steps: [string, string][] = [
    ['Cell size', withUnit(figure(dx), length)],
    ['Time step', withUnit(figure(dt), time)],
  ];
  return {
    cells,
    dx,
    units: { length, time },
    // A lone fluid's fraction is 1 everywhere.
    fields: leadingFirst(fields.filter(isFraction).length > 1 ? fields : fields.filter((field) => !isFraction(field))),
    parameters: prepared.scene.parameters.list(),
    probes: [...prepared.probes.keys()],
    backends: browserPlatform.backends.map(({ name }) => name),
    facts: [
      ['Model', model],
      ['Cells', `${cells.join(' × ')}, ${precision}`],
      ...(length ? steps : []),
      ['Runs on', `${engine.backend.name}: ${engine.backend.description}`],
      ['Threads', `${engine.backend.threads}${crossOriginIsolated ? '' : ' (the page is not cross-origin isolated)'}`],
      ...(numbers.length ? [['At the start', numbers.join(', ')] as const] : []),
    ],
    warnings,
    end: prepared.timing.lastStep,
  };
}

/** A scene that runs as it is watched. */
export class LiveSource implements Source {
  readonly description: Description;
  readonly periodic: readonly boolean[];
  private readonly rows: ProbeRow[] = [];
  private readonly warnings: string[] = [];
  private sampled = -1;
  private stride = 1;
  private steppedAt = performance.now();

  private constructor(private readonly simulation: Simulation) {
    this.description = describe(simulation);
    this.periodic = simulation.world.grid.periodic;
    simulation.probes$.subscribe((sample) => this.record(sample));
    simulation.events$.subscribe(({ type, message }) => type === 'warning' && this.warnings.push(String(message)));
  }

  static async open({ address, ...options }: SceneRequest): Promise<LiveSource> {
    return new LiveSource(await createSimulation(address, options));
  }

  get instant(): Instant {
    return this.simulation.instant;
  }

  /** It stops once at the scene's end, and goes on if it is asked to. */
  async advance(count?: number): Promise<Progress> {
    const { loop, world } = this.simulation;
    const { end } = this.description;
    const [from, began, spent] = [loop.step, performance.now(), loop.stepping.milliseconds];
    const to = Math.min(from + (count ?? this.stride), from < end ? end : Infinity);
    const reason = await loop.run(to, 'paused', false);
    const [steps, finished] = [loop.step - from, performance.now()];
    if (count === undefined) {
      // Steps should take longer than the probes and the picture that follow them.
      const budget = Math.min(longestMilliseconds, Math.max(shortestMilliseconds, 2 * (began - this.steppedAt)));
      const fitting = Math.min((steps * budget) / (finished - began), 2 * this.stride, end / fewestPictures);
      this.stride = Math.max(1, Math.round(fitting));
    }
    this.steppedAt = finished;
    if (this.sampled !== loop.step) this.record(await this.simulation.sample());
    const atEnd = steps > 0 && loop.step === end;
    const elapsed = loop.stepping.milliseconds - spent;
    return {
      position: loop.step,
      rows: this.rows.splice(0),
      warnings: this.warnings.splice(0),
      ended: reason !== 'paused' ? `Stopped (${reason})` : atEnd ? 'Reached the end of the scene' : undefined,
      mlups: elapsed ? (steps * world.grid.cellCount) / elapsed / 1000 : undefined,
    };
  }

  set(name: string, value: number): void {
    this.simulation.parameters$.next({ name, value });
  }

  async field(name: string): Promise<Values> {
    return (await this.simulation.field(name)).values;
  }

  async bodies(): Promise<readonly BodyData[]> {
    return (await this.simulation.frame([])).bodies;
  }

  private record({ step, time, probes }: Sample): void {
    if (step === this.sampled) return;
    this.rows.push({ time, columns: probeColumns(this.simulation.prepared, probes) });
    this.sampled = step;
  }
}
