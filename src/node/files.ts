import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError } from '../engine/index.js';
import type { Pieces } from '../io/vtk.js';

const largestWrite = 2 ** 30;

/** A name from a scene as one part of a file name. Distinct names stay distinct. */
export function fileName(name: string): string {
  return name.replace(
    /[\p{Cc}/\\:*?"<>|%]|^\./gu,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

/** Writes the pieces into a file from a position on, or after its end. */
export async function writeInto(
  path: string,
  flags: 'w' | 'a' | 'r+',
  pieces: Pieces,
  position?: number,
): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    const file = await open(path, flags);
    try {
      for (const piece of pieces) {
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
  } catch (error) {
    throw new InputError(
      `Cannot write ${path}: ${(error as Error).message}. Make room, or choose another folder with --out.`,
      { cause: error },
    );
  }
}

/** A reader sees the old file or the new one, never a part. */
export async function writeWhole(path: string, pieces: Pieces): Promise<void> {
  const draft = `${path}.part`;
  try {
    await writeInto(draft, 'w', pieces);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
}
