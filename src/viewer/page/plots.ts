import uPlot from 'uplot';
import { figure, tickLabels, titled } from '../format.js';
import type { Description, ProbeRow } from '../protocol.js';
import { byId, make, offer } from './dom.js';
import { History } from './history.js';

const colors = ['#1769aa', '#d9730d', '#2b8a57'];

const axis: uPlot.Axis = {
  stroke: '#3d4a57',
  font: '11px system-ui, sans-serif',
  labelFont: '12px system-ui, sans-serif',
  grid: { stroke: '#eceff3', width: 1 },
  ticks: { stroke: '#c5ced8', width: 1, size: 4 },
  values: (_, values) => tickLabels(values),
};

/** One probe: a measure in time, or along the probe if it has many places. */
class Plot {
  readonly element: HTMLElement;
  readonly choice: HTMLSelectElement;
  private readonly latest = make('div', { className: 'latest' });
  private readonly holder = make('div', { className: 'chart' });
  private readonly resizer = new ResizeObserver(() => this.chart?.setSize(this.size));
  private chart?: uPlot;
  private layout = '';
  private time = 0;

  constructor(
    private readonly name: string,
    private readonly history: History,
    private readonly timeUnit: string,
    chosen?: string,
  ) {
    const measures = [...history.probes.get(name)!.keys()];
    this.choice = make('select', { ariaLabel: `Measure of ${name}`, oninput: () => this.draw(this.time) });
    offer(this.choice, measures);
    this.choice.value = [chosen, 'deformation'].find((each) => measures.includes(each!)) ?? measures[0];
    this.choice.hidden = String(measures) === 'value';
    const bar = make('div', { className: 'bar' }, make('h3', {}, name), this.choice);
    this.element = make('div', { className: 'plot' }, bar, this.latest, this.holder);
    this.resizer.observe(this.holder);
  }

  draw(time: number): void {
    this.time = time;
    const { times, probes } = this.history;
    const measures = probes.get(this.name)!;
    if (measures.size !== this.choice.length) offer(this.choice, [...measures.keys()]);
    const measure = measures.get(this.choice.value)!;
    const now = Math.max(
      0,
      times.findLastIndex((each) => each <= time * (1 + 1e-9)),
    );
    const components = [...measure.values()];
    const isProfile = components[0].length > 1;
    const lines = components.map((places) => (isProfile ? Array.from(places, (series) => series?.[now]) : places[0]));

    const layout = `${isProfile} ${lines.length}`;
    if (layout !== this.layout) this.create(isProfile, lines.length);
    this.layout = layout;
    this.chart!.setData([isProfile ? lines[0].map((_, place) => place) : times, ...lines]);
    const labels = [...measure.keys()].map((component, line) => {
      const value = lines[line][now];
      const label = make('span', {}, `● ${component} ${isProfile ? '' : value === null ? 'none' : figure(value, 5)}`);
      label.style.color = colors[line % colors.length];
      return label;
    });
    this.latest.replaceChildren(...labels);
  }

  dispose(): void {
    this.resizer.disconnect();
    this.chart?.destroy();
    this.element.remove();
  }

  private get size(): { width: number; height: number } {
    return { width: this.holder.clientWidth, height: this.holder.clientHeight };
  }

  private create(isProfile: boolean, lines: number): void {
    const label = isProfile ? 'point along the probe' : titled('time', this.timeUnit);
    const markPresent = (chart: uPlot): void => {
      if (isProfile || this.time >= this.history.times.at(-1)!) return;
      chart.ctx.fillStyle = '#1c2733';
      chart.ctx.fillRect(chart.valToPos(this.time, 'x', true), chart.bbox.top, devicePixelRatio, chart.bbox.height);
    };
    const series = Array.from({ length: lines }, (_, line) => ({
      stroke: colors[line % colors.length],
      width: 1.6,
      pxAlign: false,
      points: { show: (chart: uPlot) => chart.data[0].length < 2 },
    }));
    const options: uPlot.Options = {
      ...this.size,
      legend: { show: false },
      cursor: { show: false },
      padding: [8, 22, 2, 0],
      scales: { x: { time: false, range: (_, low, high) => [low, high > low ? high : low + 1] } },
      axes: [
        { ...axis, label, size: 24, labelSize: 20, space: 70 },
        { ...axis, size: (_, labels) => 16 + 7 * Math.max(7, ...(labels ?? []).map(({ length }) => length)) },
      ],
      series: [{}, ...series],
      hooks: { draw: [markPresent] },
    };
    this.chart?.destroy();
    this.chart = new uPlot(options, [[], ...series.map(() => [])], this.holder);
  }
}

/** A plot for each probe. */
export class Plots {
  private readonly plots = new Map<string, Plot>();
  private readonly chosen = new Map<string, string>();
  private history = new History([]);
  private timeUnit = '';

  reset({ probes, units }: Description): void {
    for (const [name, plot] of this.plots) {
      this.chosen.set(name, plot.choice.value);
      plot.dispose();
    }
    this.plots.clear();
    [this.history, this.timeUnit] = [new History(probes), units.time];
  }

  add(rows: readonly ProbeRow[]): void {
    this.history.add(rows);
    for (const name of this.history.probes.keys()) {
      if (this.plots.has(name)) continue;
      this.plots.set(name, new Plot(name, this.history, this.timeUnit, this.chosen.get(name)));
      byId('plots').append(this.plots.get(name)!.element);
    }
  }

  draw(time: number): void {
    for (const plot of this.plots.values()) plot.draw(time);
  }
}
