import { createHash } from 'node:crypto';
import { mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError } from '../engine/index.js';
import type { Ranks } from '../engine/index.js';

type Piece = string | ArrayBufferView;
type Content = Iterable<Piece> | AsyncIterable<Piece>;

const largestWrite = 2 ** 30;
/** File systems allow 255, and a step and an extension must follow. */
const longestNameBytes = 200;

/** The machine has let the run down, through no fault of the input. */
export class StorageError extends Error {
  override readonly name = 'StorageError';
}

/** Another run has the folder, or has left its output there. */
export class FolderTakenError extends InputError {
  override readonly name = 'FolderTakenError';
}

export const digestOf = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

/** A name from a scene as one part of a file name. Distinct names stay distinct. */
export function fileName(name: string): string {
  const escaped = name.replace(
    /[\p{Cc}/\\:*?"<>|%]|^\.|[. ]$/gu,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
  if (Buffer.byteLength(escaped) <= longestNameBytes) return escaped;
  return `${[...escaped].slice(0, 40).join('')}%%${digestOf(name).slice(0, 16)}`;
}

export const numbered = (name: string, step: number, extension: string): string =>
  `${fileName(name)}-${String(step).padStart(8, '0')}.${extension}`;

/** The step in a name that `numbered` made. */
export const stepOf = (file: string): number | undefined => {
  const digits = /-(\d{8,})\.[a-z]+$/.exec(file)?.[1];
  return digits === undefined ? undefined : Number(digits);
};

export const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

export const sizeOf = (path: string): Promise<number | undefined> =>
  stat(path).then(
    ({ size }) => size,
    () => undefined,
  );

/** Turns what the file system says against a change into a message with a remedy. */
export async function changing<Result>(path: string, action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    if (['ENOSPC', 'EDQUOT', 'EFBIG', 'EIO'].includes(code!)) {
      const cause = code === 'EIO' ? 'the disk has failed' : 'the disk is full, or a limit on its use is reached';
      throw new StorageError(
        `Cannot write ${path}: ${cause} (${message}). Earlier checkpoints are whole. Make room, and run again with --resume.`,
        { cause: error },
      );
    }
    throw new InputError(`Cannot write ${path}: ${message}. Choose another folder with --out.`, { cause: error });
  }
}

/** Writes the pieces into a file from a position on, or after its end. */
export function writeInto(path: string, flags: 'w' | 'a' | 'r+', pieces: Content, position?: number): Promise<void> {
  return changing(path, async () => {
    await mkdir(dirname(path), { recursive: true });
    const file = await open(path, flags);
    try {
      for await (const piece of pieces) {
        const view = typeof piece === 'string' ? Buffer.from(piece) : piece;
        for (let done = 0; done < view.byteLength;) {
          const part = new Uint8Array(
            view.buffer,
            view.byteOffset + done,
            Math.min(largestWrite, view.byteLength - done),
          );
          const { bytesWritten } = await file.write(part, 0, part.length, position);
          done += bytesWritten;
          if (position !== undefined) position += bytesWritten;
        }
      }
    } finally {
      await file.close();
    }
  });
}

/** Waits until a file's content would survive a power cut. */
export function flush(path: string, flags: 'a' | 'r' = 'a'): Promise<void> {
  return changing(path, async () => {
    const file = await open(path, flags);
    await file.sync().finally(() => file.close());
  });
}

export const draftSuffix = '.part';

/** A reader sees the old file or the new one, never a part. If `durable`, that holds after a power cut too. */
export async function writeWhole(path: string, pieces: Content, { durable = false } = {}): Promise<void> {
  const draft = path + draftSuffix;
  try {
    await writeInto(draft, 'w', pieces);
    if (durable) await flush(draft);
    await changing(path, () => rename(draft, path));
    // Not every system can flush a folder.
    if (durable) await flush(dirname(path), 'r').catch(() => undefined);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
}

/** For content that all ranks make together: the leader writes it, and the others only do their part. */
export async function writeTogether(
  { leads }: Ranks,
  path: string,
  pieces: Content,
  options?: { durable?: boolean },
): Promise<void> {
  if (leads) return writeWhole(path, pieces, options);
  for await (const piece of pieces) void piece;
}

export const writeJson = (path: string, value: unknown): Promise<void> =>
  writeWhole(path, [JSON.stringify(value, undefined, 2), '\n']);

export const remove = (path: string): Promise<void> => changing(path, () => rm(path, { force: true }));
