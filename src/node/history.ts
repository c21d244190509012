import { readFile, truncate } from 'node:fs/promises';
import { quote } from '../engine/index.js';
import { csvRow, probeColumns } from '../io/csv.js';
import type { Sample, Simulation } from '../scene/simulation.js';
import { watchdogOf } from '../scene/watchdog.js';
import { changing, writeInto } from './files.js';

const newline = 10;

/** probes.csv. */
export class History {
  private lastStep = -1;
  private headed = false;

  constructor(
    readonly path: string,
    private readonly simulation: Simulation,
    public columns?: string[],
  ) {}

  /** Drops the rows after a step, and a row that was cut short. It goes by the text, which may have been edited. */
  async cutBackTo(step: number): Promise<void> {
    this.lastStep = await this.simulation.world.grid.ranks.byLeader(() => this.cutBack(step).then(() => this.lastStep));
  }

  private async cutBack(step: number): Promise<void> {
    const text = await readFile(this.path).catch(() => Buffer.alloc(0));
    for (let end = text.lastIndexOf(newline) + 1; end > 0;) {
      const start = text.subarray(0, end - 1).lastIndexOf(newline) + 1;
      const rowStep = parseInt(text.toString('latin1', start, start + 20));
      if (rowStep <= step) {
        [this.lastStep, this.headed] = [rowStep, true];
        return changing(this.path, () => truncate(this.path, end));
      }
      end = start;
    }
    this.simulation.prepared.context.warn(
      undefined,
      `${this.path} has lost its rows. It starts again from step ${step}.`,
    );
  }

  async write({ step, time, probes }: Sample): Promise<void> {
    if (step <= this.lastStep) return;
    const { prepared } = this.simulation;
    const values = new Map(probeColumns(prepared, probes));
    for (const [name, value] of values) {
      if (Number.isFinite(value ?? 0)) continue;
      await watchdogOf(this.simulation).check();
      prepared.context.warn(
        undefined,
        `the reading ${quote(name)} has no finite value at times, and is left empty there.`,
      );
      values.set(name, null);
    }
    const columns = (this.columns ??= [...values.keys()]);
    const row = csvRow([step, time, ...columns.map((name) => values.get(name) ?? null)]);
    if (this.simulation.world.grid.ranks.leads)
      await writeInto(this.path, this.headed ? 'a' : 'w', [
        this.headed ? row : csvRow(['step', 'time', ...columns]) + row,
      ]);
    [this.lastStep, this.headed] = [step, true];
  }
}
