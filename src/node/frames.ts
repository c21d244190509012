import { join } from 'node:path';
import type { Canvas } from '../io/canvas.js';
import { csvRow } from '../io/csv.js';
import { npyHeader } from '../io/npy.js';
import { outlineOf } from '../io/outline.js';
import type { Painter } from '../io/picture.js';
import { vtkCollection, vtkImage, vtkMesh } from '../io/vtk.js';
import type { DataSet } from '../io/vtk.js';
import type { Frame, Simulation } from '../scene/simulation.js';
import { fileName, writeInto, writeWhole } from './files.js';

type FrameWriter = (frame: Frame) => Promise<void>;

const numbered = (name: string, step: number, extension: string): string =>
  `${fileName(name)}-${String(step).padStart(8, '0')}.${extension}`;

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

function vtkWriter(folder: string, { world, units }: Simulation): FrameWriter {
  const sets: DataSet[] = [];
  return async ({ step, time, fields, bodies }) => {
    const file = numbered('fields', step, 'vti');
    await writeWhole(join(folder, 'vtk', file), vtkImage(world.grid.size, units.dx, time, fields));
    sets.push({ time, file, part: 0 });
    for (const [index, body] of bodies.entries()) {
      sets.push({ time, file: numbered(`points.${body.name}`, step, 'vtp'), part: index + 1 });
      await writeWhole(join(folder, 'vtk', sets.at(-1)!.file), vtkMesh(body, units.axes));
    }
    await writeWhole(join(folder, 'vtk', 'run.pvd'), [vtkCollection(sets)]);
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

async function pictureWriter(folder: string, { world: { grid }, units, prepared }: Simulation): Promise<FrameWriter> {
  const [pictures, { encodeGifFrame, encodePng, gifTrailer }] = await Promise.all([
    import('../io/picture.js'),
    import('../io/image.js'),
  ]);
  const { formats } = prepared.output;
  const painters = new Map<string, Painter>();
  const gifLengths = new Map<string, number>();
  // Each frame overwrites the trailer and adds a new one, so the animation can be opened during the run.
  const animate = async (name: string, canvas: Canvas): Promise<void> => {
    const length = gifLengths.get(name) ?? 0;
    const bytes = encodeGifFrame(canvas, !length);
    await writeInto(join(folder, `${fileName(name)}.gif`), length ? 'r+' : 'w', [bytes, gifTrailer], length);
    gifLengths.set(name, length + bytes.length);
  };
  return async ({ step, time, fields, bodies }) => {
    for (const field of fields) {
      const { name } = field;
      if (!painters.has(name))
        painters.set(
          name,
          new pictures.Painter(grid.size, (cell) => !grid.isOpen(grid.index(cell)), units.name('time')),
        );
      const canvas = painters.get(name)!.paint(
        field,
        time,
        bodies.flatMap((body) => outlineOf(body, grid, units.dx)),
      );
      if (formats.includes('png'))
        await writeWhole(join(folder, 'png', numbered(name, step, 'png')), [encodePng(canvas)]);
      if (formats.includes('gif')) await animate(name, canvas);
    }
  };
}

/** A writer for each of the scene's formats. */
export async function frameWriters(folder: string, simulation: Simulation): Promise<FrameWriter[]> {
  const makers = { npy: npyWriter, vtk: vtkWriter, csv: csvWriter, png: pictureWriter, gif: pictureWriter };
  const wanted = new Set(simulation.prepared.output.formats.map((format) => makers[format as keyof typeof makers]));
  return Promise.all([...wanted].map((make) => make(folder, simulation)));
}
