import type { Backend, Device, Pending, Spans, Storage } from '../backends/backend.js';
import { evaluator } from '../kernel/index.js';
import type { Reduction } from '../kernel/index.js';
import { sequence } from './action.js';
import type { Action } from './action.js';
import { Borders } from './borders.js';
import type { Visit } from './borders.js';
import { Grid, List } from './domain.js';
import type { Field } from './field.js';
import type { Sweep } from './fusion.js';
import { Copies } from './halo.js';
import { alone } from './ranks.js';
import type { Ranks } from './ranks.js';
import type { Residency } from './residency.js';
import type { Schedule } from './schedule.js';
import { bandOf, findSpans } from './spans.js';
import type { Part, Region } from './spans.js';
import type { Store } from './store.js';
import type { Host, ListKernel } from './system.js';
import { Tally, withExactSums } from './tally.js';

interface Options {
  /** Filling ghost cells is no change: other memories keep their copies, and fill their own ghosts. */
  readonly ghostsOnly?: boolean;
  /** The sums whose bits must not depend on how the cells or rows are shared out. */
  readonly exact?: readonly Reduction[];
  /** Leaves the reductions in this field, on the device. `record` is told of each launch. */
  readonly totals?: { readonly field: Field; record(size: number, results: Float64Array): Pending };
}

/** Turns sweeps into actions, and keeps ghost cells up to date between them. */
export class Launcher {
  /** Counts each field's changes, so that each memory can tell whether its ghost cells are out of date. */
  private readonly changes = new Map<Field, number>();
  private readonly filled = new Map<Device | undefined, Map<Field, number>>();
  private readonly regions = new Map<string, Region & { version: number }>();
  private readonly copies = new Map<string, Copies>();

  /** Absent on one rank. */
  readonly borders?: Borders;

  constructor(
    private readonly schedule: Schedule,
    private readonly store: Store,
    private readonly backends: ReadonlyMap<string, Backend>,
    private readonly host: Host,
    private readonly ranks: Ranks,
    private readonly residency?: Residency,
  ) {
    if (ranks.count > 1)
      this.borders = new Borders(ranks, schedule, store, (backend) => ({
        host,
        compile: (system) => this.compileCopy(system, backend, { ghostsOnly: true }),
      }));
  }

  touch(field: Field): void {
    this.changes.set(field, (this.changes.get(field) ?? 0) + 1);
    this.borders?.touch(field);
  }

  async compile(sweep: Sweep, options: Options = {}): Promise<Action> {
    const [{ visit, conclude }, fills, crossings] = await Promise.all([
      this.launch(sweep, options),
      Promise.all(sweep.halos.map((field) => this.fill(field, sweep.backend))),
      Promise.all(sweep.streamed.map((field) => this.copy(field, field.velocities!, sweep.backend))),
    ]);
    const work = (await this.borders?.surround(sweep, visit, conclude)) ?? [visit(), conclude];
    return sequence([...fills, ...work, ...crossings]);
  }

  private async compileCopy(system: ListKernel, backend: string, options: Options): Promise<Action> {
    const { visit, conclude } = await this.launch(this.schedule.planCopy(system, backend), options);
    return sequence([visit(), conclude]);
  }

  private async launch(sweep: Sweep, options: Options): Promise<{ visit: Visit; conclude: Action }> {
    const { domain, streamed, swapped, systems } = sweep;
    const { ghostsOnly, totals, exact = [] } = options;
    const { lowered, targets } = withExactSums(sweep, exact);
    const backend = this.backends.get(sweep.backend)!;
    const [compiled] = await backend.compile([lowered.program]);
    const fields = [...(lowered.sources as readonly Field[]), ...(totals ? [totals.field] : [])];
    const written = fields.map((_, binding) => !ghostsOnly && (lowered.program.bindings[binding]?.written ?? true));
    const kernel = this.residency?.guard(compiled, backend.device, written) ?? compiled;
    const changed = ghostsOnly ? [] : sweep.stored;
    const evaluateArguments = evaluator(lowered.uniforms);
    const launch = {
      storages: [] as Storage[],
      arguments: evaluateArguments(),
      size: 0,
      independentRows: undefined as number | undefined,
      spans: undefined as Spans | undefined,
      results: new Float64Array(targets.length),
    };
    const [first, fused] = systems;
    const independentRows = first.kind === 'list' && !fused ? first.independentRows : undefined;
    const tally = new Tally(targets);
    const apart = domain instanceof Grid ? domain.split : first.blockwise || sweep.located;
    const band = domain instanceof Grid && !backend.device ? bandOf(domain, lowered.program) : Infinity;
    const visit: Visit = (part) => {
      const regionKey = `${JSON.stringify(part)} ${band} ${sweep.everywhere} ${domain.name}`;
      const run = (): Pending => {
        for (let binding = 0; binding < fields.length; binding++)
          launch.storages[binding] = this.store.of(fields[binding]);
        evaluateArguments();
        launch.independentRows = independentRows?.value;
        if (domain instanceof Grid)
          launch.size = (launch.spans = this.region(regionKey, domain, sweep.everywhere, band, part)).cellCount;
        else launch.size = domain.count;
        return kernel(launch);
      };
      return targets.length && !totals ? sequence([run, () => tally.add(launch.results)]) : run;
    };
    const conclude = (): Pending => {
      for (const field of streamed) this.store.flip(field);
      for (const field of swapped) this.store.swap(field);
      for (const field of changed) this.touch(field);
      if (totals) return totals.record(launch.size, launch.results);
      if (targets.length) tally.publish(apart || (domain instanceof List && domain.divided) ? this.ranks : alone);
    };
    return { visit, conclude };
  }

  private region(key: string, grid: Grid, everywhere: boolean, band: number, part?: Part): Region {
    const known = this.regions.get(key);
    if (known?.version === grid.version) return known;
    for (const block of known ? [known.block, known.chunks] : []) this.store.release(block);
    const region = { ...findSpans(grid, everywhere, this.store.arena, part, band), version: grid.version };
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
    const action = await this.compileCopy(copies.system(field), backend, { ghostsOnly: typeof kind === 'string' });
    return sequence([() => (copies.stale ? copies.rebuild(this.host) : undefined), action]);
  }
}
