import type { Pending } from '../backends/backend.js';
import { flatten } from '../kernel/program.js';
import { sequence } from './action.js';
import type { Action } from './action.js';
import { Grid } from './domain.js';
import type { Sweep } from './fusion.js';
import type { Stage } from './schedule.js';

/** What one sweep, or one host system with its tasks, has cost. */
export interface StageProfile {
  /** More than one when they are fused: their work then cannot be told apart. */
  readonly systems: readonly string[];
  /** Its grid or list, or `host`. */
  readonly over: string;
  readonly runs: number;
  /** With the filling of the ghost cells that it reads. */
  readonly seconds: number;
  /** The least that its kernels move: each array that they load or store, once for each cell or row. */
  readonly bytes: number;
}

type Entry = { -readonly [Key in keyof StageProfile]: StageProfile[Key] };

function bytesPerElement({ lowered: { program } }: Sweep): number {
  const arrays = new Map<string, number>();
  for (const statement of flatten(program.body)) {
    if (statement.kind !== 'load' && statement.kind !== 'store') continue;
    const { binding, component } = statement.place;
    const wide = program.precision === 'f64' && program.bindings[binding].type === 'real';
    arrays.set(JSON.stringify([statement.kind, binding, component]), wide ? 8 : 4);
  }
  return [...arrays.values()].reduce((total, bytes) => total + bytes, 0);
}

/** Times the stages of a step. Until it is started it costs one test for each. */
export class Profile {
  private readonly entries = new Map<Stage, Entry>();
  private readonly openCells = new Map<Grid, number>();
  /** Waits for the devices, whose launches only queue work. Absent until the start. */
  private finish?: Action;

  get stages(): StageProfile[] {
    return [...this.entries.values()].filter(({ runs }) => runs).map((entry) => ({ ...entry }));
  }

  start(grids: readonly Grid[], finish: Action): void {
    for (const grid of grids) {
      let count = 0;
      grid.forEachCell((index) => (count += Number(grid.isOpen(index))));
      this.openCells.set(grid, count);
    }
    this.finish = finish;
  }

  timed(stage: Stage, action: Action): Action {
    const entry = this.entryOf(stage);
    let began = 0;
    const measured = sequence([
      () => void (began = performance.now()),
      stage.kind === 'host' ? action : this.counted(stage, stage, action),
      () => this.finish!(),
      () => {
        entry.seconds += (performance.now() - began) / 1000;
        entry.runs++;
      },
    ]);
    return () => (this.finish ? measured() : action());
  }

  /** Puts a sweep's traffic on the account of a stage. */
  counted(stage: Stage, sweep: Sweep, action: Action): Action {
    const { domain } = sweep;
    let each: number | undefined;
    return (): Pending => {
      if (this.finish)
        this.entryOf(stage).bytes +=
          (each ??= bytesPerElement(sweep)) * (domain instanceof Grid ? this.openCells.get(domain)! : domain.count);
      return action();
    };
  }

  private entryOf(stage: Stage): Entry {
    if (!this.entries.has(stage)) {
      const [members, over] = stage.kind === 'host' ? [[stage.system], 'host'] : [stage.systems, stage.domain.name];
      this.entries.set(stage, { systems: members.map(({ name }) => name), over, runs: 0, seconds: 0, bytes: 0 });
    }
    return this.entries.get(stage)!;
  }
}
