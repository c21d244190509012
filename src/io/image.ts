import { encode } from 'fast-png';
import * as gifenc from 'gifenc';
import type { Canvas } from './canvas.js';
import { palette } from './picture.js';

export function encodePng({ width, height, pixels }: Canvas): Uint8Array {
  const data = new Uint8Array(3 * pixels.length);
  pixels.forEach((color, pixel) => data.set(palette[color], 3 * pixel));
  return encode({ width, height, data, channels: 3 });
}

const frameMilliseconds = 60;

/** One frame of an animation; the first begins with the file's header. A GIF is its frames, then a trailer. */
export function encodeGifFrame({ width, height, pixels }: Canvas, first: boolean): Uint8Array {
  // Node sees gifenc's CommonJS build as one default export.
  const encoder = (gifenc.GIFEncoder ?? gifenc.default.GIFEncoder)({ auto: false });
  if (first) encoder.writeHeader();
  encoder.writeFrame(pixels, width, height, { first, palette: first ? palette : undefined, delay: frameMilliseconds });
  return encoder.bytes();
}
