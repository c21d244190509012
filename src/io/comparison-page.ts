import { label } from './label.js';
import { escapeMarkup } from './markup.js';
import { plotSweep } from './plot.js';

type Readings = Readonly<Record<string, number | null>>;

/** One model's part in a comparison, in the scene's units. Only a run that ended has figures. */
export interface ModelRun {
  readonly model: string;
  /** As in summary.json, or `declined`, `failed`, or `waiting` if the comparison was interrupted first. */
  readonly stopped: string;
  /** Why it declined, diverged or failed, or else its warnings. */
  readonly message?: string;
  readonly units?: string;
  readonly backend?: string;
  readonly threads?: number;
  readonly steps?: number;
  readonly time?: number;
  readonly dt?: number;
  /** Spent in stepping. */
  readonly seconds?: number;
  readonly mlups?: number;
  readonly bytes?: number;
  /** The greatest share by which a fluid's mass changed, what crossed inlets and outlets included. */
  readonly massDrift?: number;
  /** At the end. */
  readonly greatestSpeed?: number;
  /** Round a resting drop of the scene's fluids. `null` if the model cannot hold one. */
  readonly spuriousSpeed?: number | null;
  /** The columns of probes.csv at the end. */
  readonly readings?: Readings;
  /** The same at each sample. */
  readonly history?: readonly { readonly time: number; readonly values: Readings }[];
  readonly pictures?: readonly { readonly field: string; readonly png: Uint8Array }[];
}

const mostPanels = 24;
const mostSamples = 400;

const style = `
body { font: 15px/1.5 system-ui, sans-serif; margin: 2rem; color: #1e1e1e; background: white }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.25rem 0.75rem; border-bottom: 1px solid #ddd; text-align: right }
th:first-child { text-align: left }
.row { display: grid; grid-template-columns: repeat(auto-fill, minmax(20rem, 1fr)); gap: 1rem }
figure { margin: 0 } figcaption, dt { font-weight: 600 } img, svg { max-width: 100%; height: auto }
p, dl { max-width: 60rem }`;

const tag = (name: string, text: string): string => `<${name}>${escapeMarkup(text)}</${name}>`;

const figure = (value: number | string | null | undefined): string =>
  typeof value === 'number' ? label(value) : (value ?? '–');

function table(runs: readonly ModelRun[]): string {
  const si = runs.some(({ units }) => units === 'si');
  const [speed, time] = si ? [' (m/s)', ' (s)'] : ['', ''];
  const columns: [string, (run: ModelRun) => number | string | null | undefined][] = [
    ['Stopped', (run) => run.stopped],
    [`Time${time}`, (run) => run.time],
    ['Steps', (run) => run.steps],
    ['Mass drift', (run) => run.massDrift],
    [`Spurious speed${speed}`, (run) => run.spuriousSpeed],
    [`Greatest speed${speed}`, (run) => run.greatestSpeed],
    ['Cost (s)', (run) => run.seconds],
    ['Million updates a second', (run) => run.mlups],
    ['Memory (MiB)', (run) => run.bytes && run.bytes / 2 ** 20],
  ];
  const rows = runs.map(
    (run) => `<tr>${tag('th', run.model)}${columns.map(([, value]) => tag('td', figure(value(run)))).join('')}</tr>`,
  );
  return `<table><tr>${['Model', ...columns.map(([name]) => name)].map((name) => tag('th', name)).join('')}</tr>
${rows.join('\n')}</table>
<p>Mass drift is the greatest share by which a fluid's mass changed, what crossed inlets and outlets included. The
spurious speed is the greatest round a resting drop of the second fluid, with the scene's cell size and time step. The
cost is the time spent in stepping.</p>`;
}

function pictures(runs: readonly ModelRun[]): string[] {
  const fields = new Set(runs.flatMap((run) => run.pictures?.map(({ field }) => field) ?? []));
  return [...fields].map((field) => {
    const figures = runs.flatMap(({ model, pictures: all }) => {
      const png = all?.find((picture) => picture.field === field)?.png;
      if (!png) return [];
      const base64 = btoa(Array.from(png, (byte) => String.fromCharCode(byte)).join(''));
      const alternative = escapeMarkup(`${field} under ${model}`);
      return `<figure>${tag('figcaption', model)}<img alt="${alternative}" src="data:image/png;base64,${base64}"></figure>`;
    });
    return `${tag('h2', field)}<div class="row">${figures.join('\n')}</div>`;
  });
}

function curves(runs: readonly ModelRun[]): string[] {
  const points = runs.flatMap(({ model, history = [] }) => {
    const stride = Math.ceil(history.length / mostSamples);
    return history
      .filter((_, index) => index % stride === 0 || index === history.length - 1)
      .map(({ time, values }) => ({ x: time, series: model, values }));
  });
  const columns = [...new Set(points.flatMap(({ values }) => Object.keys(values)))];
  if (!columns.length) return [];
  const more =
    columns.length > mostPanels ? tag('p', `These are the first ${mostPanels} of ${columns.length} columns.`) : '';
  const time = runs.some(({ units }) => units === 'si') ? 'time (s)' : 'time';
  return [tag('h2', 'Probes'), plotSweep(time, columns.slice(0, mostPanels), points), more];
}

function messages(title: string, runs: readonly ModelRun[]): string[] {
  const entries = runs.flatMap(({ model, message }) =>
    message ? [tag('dt', model), ...message.split('\n').map((line) => tag('dd', line))] : [],
  );
  return entries.length ? [tag('h2', title), `<dl>${entries.join('\n')}</dl>`] : [];
}

/** One page that needs no other file, and holds no script. */
export function comparisonPage(scene: string, runs: readonly ModelRun[]): string {
  const [declined, accepted] = [true, false].map((wanted) =>
    runs.filter(({ stopped }) => (stopped === 'declined') === wanted),
  );
  const title = `Models compared on ${scene}`;
  return [
    '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">',
    tag('title', title),
    `<style>${style}</style>`,
    tag('h1', title),
    table(accepted),
    ...pictures(accepted),
    ...curves(accepted),
    ...messages('Warnings and failures', accepted),
    ...messages('Models that decline the scene', declined),
    '</html>\n',
  ].join('\n');
}
