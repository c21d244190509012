import { join } from 'node:path';
import { quote, suggest } from '../engine/index.js';
import { csvRow } from '../io/csv.js';
import { plotSweep } from '../io/plot.js';
import type { Prepared } from '../scene/prepare.js';
import { fileName, writeWhole } from './files.js';
import type { SweepCase, SweepOptions, SweepResult } from './sweep.js';

const mostPanels = 12;

/** Writes sweep.csv and sweep.svg. `example` is any one case, for the units of its params. */
export async function reportSweep(
  cases: readonly SweepCase[],
  example: Prepared,
  options: SweepOptions,
): Promise<SweepResult> {
  const [table, plot] = ['sweep.csv', 'sweep.svg'].map((name) => join(options.out, name));
  const names = Object.keys(options.vary);
  const columns = [...new Set(cases.flatMap(({ readings }) => Object.keys(readings)))];
  const rows = cases.map(({ name, params, stopped, steps, time, readings }) =>
    csvRow([
      ...names.map((key) => params[key]),
      stopped,
      steps,
      time,
      ...columns.map((key) => readings[key] ?? null),
      `cases/${fileName(name)}`,
    ]),
  );
  await writeWhole(table, [csvRow([...names, 'stopped', 'steps', 'time', ...columns, 'folder']), ...rows]);

  const known = [...columns, 'steps', 'time'];
  const asked = options.plot ?? [];
  const warnings = asked.flatMap((name) =>
    known.includes(name) ? [] : `There is no column ${quote(name)} to plot. ${suggest(name, known)}`,
  );
  const varying = columns.filter((key) => new Set(cases.flatMap(({ readings }) => readings[key] ?? [])).size > 1);
  const [panels] = [
    asked.filter((name) => known.includes(name)),
    varying.slice(0, mostPanels),
    known.slice(0, 1),
  ].filter(({ length }) => length);
  const unit = example.scene.parameters.list().find(({ name }) => name === names[0])?.unit;
  const points = cases.map(({ params, steps, time, readings }) => ({
    x: params[names[0]],
    series: names
      .slice(1)
      .map((key) => `${key} = ${params[key]}`)
      .join(', '),
    values: { steps, time, ...readings },
  }));
  await writeWhole(plot, [plotSweep(unit ? `${names[0]} (${unit})` : names[0], panels, points)]);
  return { cases, table, plot, warnings };
}
