import type { Picture } from './picture.js';
import { isNpy } from './raw.js';
import { startsWith } from './text.js';

/** The pages of a PNG, BMP or TIFF file. Its content tells the format, not its name. */
export async function readImage(bytes: Uint8Array): Promise<Picture[]> {
  try {
    if (startsWith(bytes, '\x89PNG')) return [(await import('./png.js')).readPng(bytes)];
    if (startsWith(bytes, 'BM')) return [(await import('./bmp.js')).readBmp(bytes)];
    if (startsWith(bytes, 'II') || startsWith(bytes, 'MM')) return (await import('./tiff.js')).readTiff(bytes);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    const isDamaged = error instanceof RangeError || error instanceof TypeError || (error as Error).cause;
    const cause = isDamaged ? 'it is damaged or was cut short' : (error as Error).message;
    throw new SyntaxError(`cannot decode it (${cause}). Save it again, as PNG or uncompressed TIFF.`, { cause: error });
  }
  if (isNpy(bytes)) throw new SyntaxError('it is an array of NumPy\'s. Write "type: raw".');
  throw new SyntaxError('it is not PNG, BMP or TIFF. Save it as one of these; for bare voxels write "type: raw".');
}
