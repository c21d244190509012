import { join } from 'node:path';
import { cellIn, grown, overlapOf, regroup, volumeOf, wholeBox } from '../engine/index.js';
import type { Box, Grid } from '../engine/index.js';
import { slabsOf } from '../engine/regroup.js';
import type { Boxes } from '../engine/regroup.js';
import { csvRow } from '../io/csv.js';
import { npyHeader } from '../io/npy.js';
import { outlineOf } from '../io/outline.js';
import { vtkCollection, vtkImage, vtkMesh, vtkParallelImage } from '../io/vtk.js';
import type { FieldData, Frame, Simulation } from '../scene/simulation.js';
import type { Ledger } from './checkpoint.js';
import { fileName, numbered, writeTogether, writeWhole } from './files.js';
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

/** Files are made from slabs of this many cells, so that the rank that writes them never holds a whole field. */
const slabCells = 2 ** 18;

/** From each rank's block of a field, the cells that each wants. */
const regrouped = ({ ranks, blocks }: Grid, field: FieldData, wanted: Boxes): FieldData => ({
  ...field,
  values: regroup(ranks, field.values, field.components, (rank) => blocks[rank], wanted),
});

const onLeader = (grid: Grid, field: FieldData, box: Box): FieldData =>
  regrouped(grid, field, (rank) => (rank ? undefined : box));

function npyWriter(folder: string, { world: { grid }, prepared }: Simulation): FrameWriter {
  const axes = grid.dimensions;
  function* content(field: FieldData): Generator<ArrayBufferView> {
    yield npyHeader(field.values, [...grid.size.toReversed(), ...(field.components > 1 ? [field.components] : [])]);
    if (!grid.split) return yield field.values;
    for (const slab of slabsOf(wholeBox(grid.size), slabCells)) yield onLeader(grid, field, slab).values;
  }
  return async ({ step, fields, bodies }) => {
    const write = (name: string, pieces: Iterable<ArrayBufferView>): Promise<void> =>
      writeTogether(grid.ranks, join(folder, 'npy', numbered(name, step, 'npy')), pieces);
    for (const { name, points } of bodies.filter((body) => prepared.output.fields.includes(`points.${body.name}`)))
      await write(`points.${name}`, [npyHeader(points, [points.length / axes, axes]), points]);
    for (const field of fields) await write(field.name, content(field));
  };
}

/** Each rank writes its own piece, with the first layer of the next. Gives the text of the file that joins them. */
async function writePieces(folder: string, grid: Grid, dx: number, { step, time, fields }: Frame): Promise<string> {
  const pieces = grid.blocks.map((block, rank) => ({
    box: overlapOf(
      wholeBox(grid.size),
      grown(block, (_, sign) => Number(sign > 0)),
    ),
    file: `pieces/${numbered(`fields.${rank}`, step, 'vti')}`,
  }));
  const { box, file } = pieces[grid.ranks.rank];
  const own = fields.map((field) => regrouped(grid, field, (rank) => pieces[rank].box));
  await writeWhole(join(folder, 'vtk', file), vtkImage(box.size, dx, time, own, box.first));
  // No file may name a piece that is not there yet.
  grid.ranks.gather(null);
  return vtkParallelImage(grid.size, dx, fields, pieces);
}

function vtkWriter(folder: string, { world: { grid }, units }: Simulation, collection: GrowingFile): FrameWriter {
  return async (frame) => {
    const { step, time, fields, bodies } = frame;
    const files = [
      numbered('fields', step, grid.split ? 'pvti' : 'vti'),
      ...bodies.map(({ name }) => numbered(`points.${name}`, step, 'vtp')),
    ];
    const image = grid.split
      ? [await writePieces(folder, grid, units.dx, frame)]
      : vtkImage(grid.size, units.dx, time, fields);
    if (!grid.ranks.leads) return;
    await writeWhole(join(folder, 'vtk', files[0]), image);
    for (const [index, body] of bodies.entries())
      await writeWhole(join(folder, 'vtk', files[index + 1]), vtkMesh(body, units.axes));
    const text = vtkCollection(files.map((file, part) => ({ time, file, part })));
    await collection.add(Buffer.from(text.slice(collection.bytes && collectionHead.length, -collectionTail.length)));
  };
}

/** One row for each cell. */
function csvWriter(folder: string, { world: { grid }, units }: Simulation): FrameWriter {
  const axes = [...'xyz'.slice(0, grid.dimensions)];
  function* content(fields: readonly FieldData[]): Generator<string> {
    yield csvRow([
      ...axes,
      ...fields.flatMap(({ name, components }) => (components > 1 ? axes.map((axis) => `${name}.${axis}`) : name)),
    ]);
    for (const slab of slabsOf(wholeBox(grid.size), slabCells / 16)) {
      const parts = fields.map((field) => onLeader(grid, field, slab));
      const rowOf = (_: unknown, cell: number): string =>
        csvRow([
          ...cellIn(slab, cell).map((value) => (value + 0.5) * units.dx),
          ...parts.flatMap(({ values, components }) => [
            ...values.subarray(cell * components, (cell + 1) * components),
          ]),
        ]);
      if (grid.ranks.leads) yield Array.from({ length: volumeOf(slab) }, rowOf).join('');
    }
  }
  return ({ step, fields }) =>
    writeTogether(grid.ranks, join(folder, 'csv', numbered('fields', step, 'csv')), content(fields));
}

function pictureWriter(folder: string, simulation: Simulation, animationOf: (field: string) => Animation): FrameWriter {
  return async ({ step, time, fields, bodies }) => {
    const {
      world: { grid },
      units,
      prepared,
    } = simulation;
    const plane = {
      first: grid.size.map((side, axis) => (axis < 2 ? 0 : Math.floor(side / 2))),
      size: grid.size.map((side, axis) => (axis < 2 ? side : 1)),
    };
    const planes = grid.split ? fields.map((field) => onLeader(grid, field, plane)) : fields;
    if (!grid.ranks.leads) return;
    const [{ Painter }, { encodeGifFrame, encodePng }] = await Promise.all([
      import('../io/picture.js'),
      import('../io/image.js'),
    ]);
    const isSolid = ([x, y]: readonly number[]): boolean => !grid.isOpen(grid.index([x, y, ...plane.first.slice(2)]));
    const { formats } = prepared.output;
    const outlines = bodies.flatMap((body) => outlineOf(body, grid, units.dx));
    for (const field of planes) {
      const animation = animationOf(field.name);
      const painter = new Painter(grid.split ? plane.size : grid.size, isSolid, units.name('time'));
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
