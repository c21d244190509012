import { join } from 'node:path';
import { csvRow } from '../io/csv.js';
import { npyHeader } from '../io/npy.js';
import { outlineOf } from '../io/outline.js';
import { vtkCollection, vtkImage, vtkMesh } from '../io/vtk.js';
import type { Frame, Simulation } from '../scene/simulation.js';
import type { Ledger } from './checkpoint.js';
import { fileName, numbered, writeWhole } from './files.js';
import { GrowingFile } from './growing-file.js';

type FrameWriter = (frame: Frame) => Promise<void>;

/** One field's GIF, and the ends of its colour bar, which its PNG files share. */
interface Animation {
  readonly file: GrowingFile;
  lowest: number;
  highest: number;
}

const [collectionHead, collectionTail] = vtkCollection([]).split(/(?=<\/Collection>)/);
const gifTrailer = Uint8Array.of(0x3b);

export const gifName = (field: string): string => `${fileName(field)}.gif`;

function npyWriter(folder: string, { world, prepared }: Simulation): FrameWriter {
  const axes = world.grid.dimensions;
  return async ({ step, fields, bodies }) => {
    for (const { name, points } of bodies.filter((body) => prepared.output.fields.includes(`points.${body.name}`))) {
      await writeWhole(join(folder, 'npy', numbered(`points.${name}`, step, 'npy')), [
        npyHeader(points, [points.length / axes, axes]),
        points,
      ]);
    }
    for (const { name, components, values } of fields) {
      const shape = [...world.grid.size.toReversed(), ...(components > 1 ? [components] : [])];
      await writeWhole(join(folder, 'npy', numbered(name, step, 'npy')), [npyHeader(values, shape), values]);
    }
  };
}

function vtkWriter(folder: string, { world, units }: Simulation, collection: GrowingFile): FrameWriter {
  return async ({ step, time, fields, bodies }) => {
    const files = [
      numbered('fields', step, 'vti'),
      ...bodies.map(({ name }) => numbered(`points.${name}`, step, 'vtp')),
    ];
    await writeWhole(join(folder, 'vtk', files[0]), vtkImage(world.grid.size, units.dx, time, fields));
    for (const [index, body] of bodies.entries())
      await writeWhole(join(folder, 'vtk', files[index + 1]), vtkMesh(body, units.axes));
    const text = vtkCollection(files.map((file, part) => ({ time, file, part })));
    await collection.add(Buffer.from(text.slice(collection.bytes && collectionHead.length, -collectionTail.length)));
  };
}

/** One row for each cell. */
function csvWriter(folder: string, { world: { grid }, units }: Simulation): FrameWriter {
  const axes = [...'xyz'.slice(0, grid.dimensions)];
  return async ({ step, fields }) => {
    const rows = [
      csvRow([
        ...axes,
        ...fields.flatMap(({ name, components }) => (components > 1 ? axes.map((axis) => `${name}.${axis}`) : name)),
      ]),
    ];
    let cell = 0;
    grid.forEachCell((_, coordinates) => {
      const values = fields.flatMap(({ values, components }) => [
        ...values.subarray(cell * components, (cell + 1) * components),
      ]);
      const row = csvRow([...coordinates.map((value) => (value + 0.5) * units.dx), ...values]);
      if (cell++ % 4096) rows[rows.length - 1] += row;
      else rows.push(row);
    });
    await writeWhole(join(folder, 'csv', numbered('fields', step, 'csv')), rows);
  };
}

function pictureWriter(folder: string, simulation: Simulation, animationOf: (field: string) => Animation): FrameWriter {
  return async ({ step, time, fields, bodies }) => {
    const [{ Painter }, { encodeGifFrame, encodePng }] = await Promise.all([
      import('../io/picture.js'),
      import('../io/image.js'),
    ]);
    const {
      world: { grid },
      units,
      prepared,
    } = simulation;
    const { formats } = prepared.output;
    const outlines = bodies.flatMap((body) => outlineOf(body, grid, units.dx));
    for (const field of fields) {
      const animation = animationOf(field.name);
      const painter = new Painter(grid.size, (cell) => !grid.isOpen(grid.index(cell)), units.name('time'));
      [painter.lowest, painter.highest] = [animation.lowest, animation.highest];
      const canvas = painter.paint(field, time, outlines);
      [animation.lowest, animation.highest] = [painter.lowest, painter.highest];
      if (formats.includes('png'))
        await writeWhole(join(folder, 'png', numbered(field.name, step, 'png')), [encodePng(canvas)]);
      if (formats.includes('gif')) await animation.file.add(encodeGifFrame(canvas, !animation.file.bytes));
    }
  };
}

/** Writes frames in each of the scene's formats, going on from where a ledger left off. */
export class Frames {
  private lastStep?: number;
  private readonly collection: GrowingFile;
  private readonly animations = new Map<string, Animation>();
  private readonly writers: FrameWriter[];

  constructor(
    private readonly folder: string,
    simulation: Simulation,
    ledger?: Ledger,
  ) {
    this.lastStep = ledger?.frameStep;
    this.collection = new GrowingFile(
      join(folder, 'vtk', 'run.pvd'),
      Buffer.from(collectionTail),
      ledger?.collectionBytes,
    );
    for (const { field, bytes, ...ends } of ledger?.animations ?? [])
      Object.assign(this.animationOf(field, bytes), ends);
    const pictures = pictureWriter(folder, simulation, (field) => this.animationOf(field));
    const writers: Record<string, FrameWriter> = {
      npy: npyWriter(folder, simulation),
      vtk: vtkWriter(folder, simulation, this.collection),
      csv: csvWriter(folder, simulation),
      png: pictures,
      gif: pictures,
    };
    this.writers = [...new Set(simulation.prepared.output.formats.map((format) => writers[format]))];
  }

  get growingFiles(): GrowingFile[] {
    return [this.collection, ...[...this.animations.values()].map(({ file }) => file)];
  }

  get ledger(): Ledger {
    const animations = [...this.animations].map(([field, { file, ...ends }]) => ({
      field,
      bytes: file.bytes,
      ...ends,
    }));
    return { frameStep: this.lastStep, animations, collectionBytes: this.collection.bytes };
  }

  async write(frame: Frame): Promise<void> {
    if (frame.step <= (this.lastStep ?? -1)) return;
    for (const write of this.writers) await write(frame);
    this.lastStep = frame.step;
  }

  private animationOf(field: string, bytes = 0): Animation {
    if (!this.animations.has(field)) {
      const file = new GrowingFile(join(this.folder, gifName(field)), gifTrailer, bytes);
      this.animations.set(field, { file, lowest: Infinity, highest: -Infinity });
    }
    return this.animations.get(field)!;
  }
}
