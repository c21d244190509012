import { join } from 'node:path';
import { columnsOf, csvRow } from '../io/csv.js';
import type { Sample, Simulation, Summary } from '../scene/simulation.js';
import { writeInto, writeWhole } from './files.js';
import { frameWriters } from './frames.js';

/** Writes a simulation's frames, probes and summary into a folder. */
export class OutputFolder {
  private columns?: string[];

  private constructor(
    readonly path: string,
    private readonly simulation: Simulation,
  ) {}

  static async open(path: string, simulation: Simulation): Promise<OutputFolder> {
    const folder = new OutputFolder(path, simulation);
    await writeInto(join(path, 'probes.csv'), 'w', []);
    simulation.consume(simulation.probes$, (sample) => folder.writeSample(sample));
    for (const write of await frameWriters(path, simulation)) simulation.consume(simulation.frames$, write);
    return folder;
  }

  writeSummary(summary: Summary): Promise<void> {
    return writeWhole(join(this.path, 'summary.json'), [JSON.stringify(summary, undefined, 2), '\n']);
  }

  private async writeSample({ step, time, probes }: Sample): Promise<void> {
    const { prepared, units } = this.simulation;
    const values = new Map(
      [...prepared.probes].flatMap(([name, { probe }]) => columnsOf(name, probes[name], units.axes, probe.lists)),
    );
    const header = this.columns ? [] : [csvRow(['step', 'time', ...(this.columns = [...values.keys()])])];
    await writeInto(join(this.path, 'probes.csv'), 'a', [
      ...header,
      csvRow([step, time, ...this.columns!.map((name) => values.get(name) ?? null)]),
    ]);
  }
}
