import type { BodyData, Instant } from '../../browser.js';
import type { Description, FolderFiles, ProbeRow, Progress } from '../protocol.js';
import { isFraction, leadingFirst } from '../worker/source.js';
import type { Source, Values } from '../worker/source.js';
import { Folder } from './folder.js';
import type { StoredFrame } from './folder.js';
import { readProbeTable } from './formats.js';

/** The files hold no units. A plug-in's field is therefore shown without one. */
const siUnits = new Map([
  ['velocity', 'm/s'],
  ['pressure', 'Pa'],
  ['density', 'kg/m^3'],
  ['viscosity', 'Pa s'],
]);

function describe({ summary, scene, steps }: Folder, { cells, dx, fields }: StoredFrame): Description {
  const si = (summary ? summary.units : scene && (scene.units ?? 'si')) === 'si';
  const count = cells.reduce((product, size) => product * size);
  const infos = [...fields].map(([name, values]) => ({
    name,
    components: values.length / count,
    unit: (si && siUnits.get(name.split('.')[0])) || '',
  }));
  const facts = {
    Model: summary?.model,
    Cells: cells.join(' × '),
    Frames: steps.length,
    'Back end': summary?.backend,
    Stopped: summary?.stopped,
  };
  return {
    cells,
    dx,
    units: si ? { length: 'm', time: 's' } : { length: '', time: '' },
    fields: leadingFirst(infos, infos.filter(isFraction).slice(-1)),
    parameters: [],
    probes: Object.keys(summary?.probes ?? {}),
    backends: [],
    facts: Object.entries(facts).flatMap(([label, value]) => (value === undefined ? [] : [[label, String(value)]])),
    warnings: [
      ...(summary ? [] : ['The run has not ended. Reload the page to see its newer frames.']),
      ...(steps.length ? [] : ['The folder has no frames to play. Add vtk or npy to output.formats, and run again.']),
    ],
    end: Math.max(0, steps.length - 1),
  };
}

/** An output folder, frame by frame. */
export class Recording implements Source {
  readonly description: Description;
  readonly periodic: readonly boolean[];
  private position = 0;

  private constructor(
    private readonly folder: Folder,
    private frame: StoredFrame,
    private readonly rows: ProbeRow[],
    private readonly warnings: string[],
  ) {
    this.description = describe(folder, frame);
    this.periodic = [...'xyz'].map((axis) => Boolean(folder.scene?.domain?.periodic?.includes(axis)));
  }

  static async open(files: FolderFiles): Promise<Recording> {
    const folder = await Folder.open(files);
    const { steps, summary } = folder;
    if (!steps.length && !summary) throw new Error('This is no output folder. Choose one that "meniscus run" wrote.');
    // The frames are worth seeing even if a spreadsheet has rewritten the probes.
    const warnings: string[] = [];
    const table = files.has('probes.csv')
      ? await folder.read('probes.csv', readProbeTable).catch(({ message }) => void warnings.push(message))
      : undefined;
    const rows = table?.rows.map((row) => ({
      time: row[1] ?? 0,
      columns: table.names.map((name, column) => [name, row[column]] as const).slice(2),
    }));
    const first = steps.length
      ? await folder.frame(steps[0])
      : { ...summary!, step: 0, time: 0, fields: new Map(), bodies: [] };
    return new Recording(folder, first, rows ?? [], warnings);
  }

  get instant(): Instant {
    return { step: this.frame.step, time: this.frame.time };
  }

  /** A negative count goes back. */
  async advance(count = 1): Promise<Progress> {
    const { end, cells } = this.description;
    const position = Math.max(0, Math.min(end, this.position + count));
    if (position !== this.position) {
      const frame = await this.folder.frame(this.folder.steps[position]);
      if (String(frame.cells) !== String(cells)) {
        throw new Error(`Step ${frame.step} has another grid than the first. Give each run a folder of its own.`);
      }
      [this.frame, this.position] = [frame, position];
    }
    const ended = count > 0 && position === end ? 'Reached the last frame' : undefined;
    return { position, rows: this.rows.splice(0), warnings: this.warnings.splice(0), ended };
  }

  async field(name: string): Promise<Values> {
    const values = this.frame.fields.get(name);
    if (!values) throw new Error(`Step ${this.frame.step} has no field ${JSON.stringify(name)}. Choose another.`);
    return values;
  }

  async bodies(): Promise<readonly BodyData[]> {
    return this.frame.bodies;
  }
}
