import type { BodyData } from '../../browser.js';
import type { FolderFiles, Lattice } from '../protocol.js';
import type { Values } from '../worker/source.js';
import { joinVtkImages, readNpy, readVtkImage, readVtkMesh } from './formats.js';

/** What playback uses of summary.json, which a run writes as it ends. */
export interface RunSummary extends Lattice {
  readonly dt: number;
  readonly units?: string;
  readonly model?: string;
  readonly backend?: string;
  readonly stopped?: string;
  readonly probes?: object;
}

/** What playback uses of the scene in run.json, which a run writes as it starts. */
interface RunScene {
  readonly units?: string;
  readonly domain?: { readonly periodic?: readonly string[] };
}

export interface StoredFrame extends Lattice {
  readonly step: number;
  readonly time: number;
  readonly fields: ReadonlyMap<string, Values>;
  readonly bodies: readonly BodyData[];
}

interface FrameFile {
  readonly path: string;
  readonly name: string;
  readonly step: number;
}

const pointsPrefix = 'points.';

const readJson = (bytes: Uint8Array): unknown => JSON.parse(new TextDecoder().decode(bytes));

function readSummary(bytes: Uint8Array): RunSummary {
  const summary = readJson(bytes) as RunSummary | null;
  if (!(summary && Array.isArray(summary.cells) && summary.dx > 0 && summary.dt > 0)) {
    throw new SyntaxError('it lacks "cells", "dx" or "dt"');
  }
  return summary;
}

/** The frames of an output folder: its VTK files if it has any, because only they hold the elements of bodies. */
export class Folder {
  readonly steps: readonly number[];
  summary?: RunSummary;
  scene?: RunScene;
  private readonly format: string;
  private readonly frameFiles: readonly FrameFile[];

  private constructor(private readonly files: FolderFiles) {
    const paths = [...files.keys()];
    this.format = paths.some((path) => /^vtk\/.*\.vti$/.test(path)) ? 'vtk' : 'npy';
    this.frameFiles = paths.flatMap((path) => {
      const [, format, escaped, step] = /^(vtk|npy)\/(?:pieces\/)?([^/]+)-(\d{8,})\.(?:vti|vtp|npy)$/.exec(path) ?? [];
      const name = escaped?.replace(/%([0-9A-F]{2})/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
      return format === this.format ? [{ path, name, step: Number(step) }] : [];
    });
    this.steps = [...new Set(this.frameFiles.map(({ step }) => step))].sort((a, b) => a - b);
  }

  static async open(files: FolderFiles): Promise<Folder> {
    const folder = new Folder(files);
    if (files.has('run.json'))
      folder.scene = await folder.read('run.json', (bytes) => (readJson(bytes) as { scene?: RunScene }).scene);
    if (files.has('summary.json')) folder.summary = await folder.read('summary.json', readSummary);
    else if (folder.format === 'npy' && folder.steps.length) {
      throw new Error('The folder has no summary.json, which gives its npy files their size. Let the run end first.');
    }
    return folder;
  }

  async read<Content>(path: string, parse: (bytes: Uint8Array) => Content): Promise<Content> {
    try {
      const file = this.files.get(path)!;
      const body = typeof file === 'string' ? await fetch(file) : new Response(file);
      if (!body.ok) throw new Error(`the server answered ${body.status}`);
      return parse(new Uint8Array(await body.arrayBuffer()));
    } catch (cause) {
      throw new Error(`Cannot read ${path}: ${(cause as Error).message}. Run the scene again to rewrite it.`, {
        cause,
      });
    }
  }

  frame(step: number): Promise<StoredFrame> {
    const files = this.frameFiles.filter((file) => file.step === step);
    return this.format === 'vtk' ? this.vtkFrame(step, files) : this.npyFrame(step, files);
  }

  private async vtkFrame(step: number, files: readonly FrameFile[]): Promise<StoredFrame> {
    const paths = files.map(({ path }) => path).filter((path) => path.endsWith('.vti'));
    if (!paths.length)
      throw new Error(`The folder has no .vti file for step ${step}. Run the scene again to rewrite it.`);
    const pieces = await Promise.all(paths.map((path) => this.read(path, readVtkImage)));
    const image = pieces.length > 1 ? joinVtkImages(pieces) : pieces[0];
    const bodies = files
      .filter((file) => file.path.endsWith('.vtp'))
      .map(async ({ path, name }) => ({
        name,
        ...(await this.read(path, (bytes) => readVtkMesh(bytes, image.cells.length))),
      }));
    return { ...image, step, bodies: await Promise.all(bodies) };
  }

  private async npyFrame(step: number, files: readonly FrameFile[]): Promise<StoredFrame> {
    const { cells, dx, dt } = this.summary!;
    const fields = new Map<string, Values>();
    const bodies: BodyData[] = [];
    for (const { path, name } of files) {
      await this.read(path, (bytes) => {
        const { shape, values } = readNpy(bytes);
        if (name.startsWith(pointsPrefix)) bodies.push({ name, points: values, elements: new Int32Array() });
        else if (cells.toReversed().every((size, axis) => shape[axis] === size)) fields.set(name, values);
        else throw new SyntaxError(`its shape, (${shape.join(', ')}), does not fit the cells in summary.json`);
      });
    }
    return { cells, dx, step, time: step * dt, fields, bodies };
  }
}
