import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import type { Prepared } from '../scene/prepare.js';
import { draftSuffix, FolderTakenError, namesIn, remove, sizeOf, stepOf, writeJson } from './files.js';
import { gifName } from './frames.js';
import { originOf, originSchema } from './origin.js';
import type { Origin } from './origin.js';

const recordSchema = originSchema.extend({ format: z.literal(1), animations: z.array(z.string()) });
type RunRecord = z.output<typeof recordSchema>;

const frameFolders = ['npy', 'vtk', join('vtk', 'pieces'), 'png', 'csv'];

const animatedFields = ({ output }: Prepared): readonly string[] =>
  output.formats.includes('gif') ? output.fields : [];

/** Knows which files in a folder are a run's. It never touches any other. */
export class OutputFolder {
  readonly summary: string;
  readonly history: string;
  private readonly record: string;

  constructor(readonly path: string) {
    [this.summary, this.history, this.record] = ['summary.json', 'probes.csv', 'run.json'].map((name) =>
      join(path, name),
    );
  }

  /** What the run in the folder was started from, if it says. */
  origin(): Promise<Origin | undefined> {
    return this.readRecord();
  }

  /** Refuses a folder where this scene would write over something. */
  async requireUnused(prepared: Prepared, remedy: string): Promise<void> {
    const [file] = await this.files(prepared);
    if (file) throw new FolderTakenError(`${this.path} holds the output of an earlier run (${file}). ${remedy}`);
  }

  /** Removes the earlier run. */
  async clear(prepared: Prepared): Promise<void> {
    for (const file of await this.files(prepared)) await remove(file);
  }

  /** Removes the summary, the frames after a step, and files that were left half written. */
  async cutBackTo(step: number): Promise<void> {
    await remove(this.summary);
    for (const file of await this.numberedIn(['checkpoints', ...frameFolders]))
      if (file.endsWith(draftSuffix) || stepOf(file)! > step) await remove(file);
  }

  /** Marks the folder as this scene's, before anything else is written. */
  async claim(prepared: Prepared): Promise<void> {
    const animations = [...new Set([...((await this.readRecord())?.animations ?? []), ...animatedFields(prepared)])];
    await writeJson(this.record, { format: 1, ...originOf(prepared), animations } satisfies RunRecord);
  }

  private readRecord(): Promise<RunRecord | undefined> {
    return readFile(this.record, 'utf8')
      .then((text) => recordSchema.parse(JSON.parse(text)))
      .catch(() => undefined);
  }

  /** Checkpoints come first and run.json last, so that a folder that is half cleared cannot be taken for another run. */
  private async files(prepared: Prepared): Promise<string[]> {
    const animations = new Set([...((await this.readRecord())?.animations ?? []), ...animatedFields(prepared)]);
    const gifs = [...animations].map((field) => join(this.path, gifName(field)));
    const found = await this.numberedIn(['checkpoints', ...frameFolders]);
    for (const file of [this.summary, this.history, join(this.path, 'vtk', 'run.pvd'), ...gifs, this.record])
      if ((await sizeOf(file)) !== undefined) found.push(file);
    return found;
  }

  private async numberedIn(folders: readonly string[]): Promise<string[]> {
    const isOurs = (name: string): boolean => /-\d{8,}\.(bin|npy|vt[ip]|pvti|png|csv)(\.part|\.damaged)?$/.test(name);
    const lists = folders.map(async (folder) =>
      (await namesIn(join(this.path, folder))).filter(isOurs).map((name) => join(this.path, folder, name)),
    );
    return (await Promise.all(lists)).flat();
  }
}

/** Of `base`, `base.2`, `base.3`, …: the one after the last in use, or with `latest`, that last one. */
export async function folderInSeries(base: string, latest: boolean): Promise<string> {
  const named = (number: number): string => (number > 1 ? `${base}.${number}` : base);
  const numbers = (await namesIn(dirname(base))).map((name) => Number(/\.(\d+)$/.exec(name)?.[1] ?? 1));
  let last = 0;
  for (const number of new Set([1, ...numbers]))
    if (number > last && (await namesIn(named(number))).length) last = number;
  return named(latest ? last : last + 1);
}
