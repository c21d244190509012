import type { ProbeRow } from '../protocol.js';

/** Beyond this many samples, half are dropped. */
const mostSamples = 4000;

type Series = (number | null)[];

/** One thing that a probe measures: for each component, its series in time at each place along the probe. */
export type Measure = Map<string, Series[]>;

/** The samples of a run's probes, sorted by the names of their columns, such as `middle.velocity.12.x`. */
export class History {
  readonly times: number[] = [];
  /** By probe, then by the name of the measure. */
  readonly probes = new Map<string, Map<string, Measure>>();
  private readonly columns = new Map<string, Series>();

  constructor(private readonly probeNames: readonly string[]) {}

  add(rows: readonly ProbeRow[]): void {
    for (const { time, columns } of rows) {
      if (this.times.length >= mostSamples) this.thin();
      for (const [name] of columns) if (!this.columns.has(name)) this.file(name);
      const values = new Map(columns);
      this.times.push(time);
      for (const [name, series] of this.columns) {
        const value = values.get(name);
        series.push(Number.isFinite(value) ? value! : null);
      }
    }
  }

  private file(column: string): void {
    const owners = this.probeNames.filter((name) => `${column}.`.startsWith(`${name}.`));
    const probe = owners.sort((a, b) => b.length - a.length)[0] ?? column.split('.')[0];
    const [, key, place = 0, component = ''] = /^(.*?)(?:\.(\d{1,6}))?(?:\.([xyz]))?$/s.exec(
      column.slice(probe.length),
    )!;
    const measures = entry(this.probes, probe, () => new Map<string, Measure>());
    const measure = entry(measures, key.slice(1) || 'value', (): Measure => new Map());
    const series = this.times.map(() => null);
    entry(measure, component, () => [])[Number(place)] = series;
    this.columns.set(column, series);
  }

  /** Drops samples that are closer than the mean gap, so that early and late times stay equally dense. */
  private thin(): void {
    const gap = (2 * (this.times.at(-1)! - this.times[0])) / mostSamples;
    const slotOf = (sample: number): number => Math.floor((this.times[sample] - this.times[0]) / gap);
    const kept = this.times.map((_, sample) => !sample || slotOf(sample) > slotOf(sample - 1));
    for (const series of [this.times, ...this.columns.values()]) {
      series.splice(0, Infinity, ...(series.filter((_, sample) => kept[sample]) as number[]));
    }
  }
}

function entry<Value>(map: Map<string, Value>, key: string, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}
