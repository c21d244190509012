// Written here because fast-bmp ignores palettes, which silently turns a mask into its opposite.
import { greyLevels, throughPalette } from './picture.js';
import type { Picture } from './picture.js';
import { countVoxels, unpackBits, viewOf } from './samples.js';

const compressions = { none: 0, runs8: 1, runs4: 2, masks: 3 };

function expandRuns(data: DataView, bits: number, width: number, height: number): Uint8Array {
  const indices = new Uint8Array(width * height);
  let [at, x, y] = [0, 0, 0];
  const next = (): number => data.getUint8(at++);
  const put = (count: number, byteAt: (offset: number) => number): void => {
    for (let each = 0; each < count; each++, x++) {
      const byte = byteAt((each * bits) >> 3);
      if (x < width) indices[y * width + x] = bits === 8 ? byte : (byte >> (each % 2 ? 0 : 4)) & 15;
    }
  };
  while (y < height) {
    const [count, code] = [next(), next()];
    if (count) put(count, () => code);
    else if (code === 0) [x, y] = [0, y + 1];
    else if (code === 1) break;
    else if (code === 2) [x, y] = [x + next(), y + next()];
    else {
      put(code, (offset) => data.getUint8(at + offset));
      at += 2 * Math.ceil((code * bits) / 16);
    }
  }
  return indices;
}

/** `masks` pick red, green, blue and perhaps opacity out of each pixel. */
function colorRow(row: Uint8Array, pixelBytes: number, width: number, masks: readonly number[]): ArrayLike<number> {
  const channels = new Uint8Array(width * masks.length);
  for (let x = 0; x < width; x++) {
    let pixel = 0;
    for (let byte = 0; byte < pixelBytes; byte++) pixel |= row[x * pixelBytes + byte] << (8 * byte);
    masks.forEach(
      (mask, each) => (channels[x * masks.length + each] = Math.round((255 * ((pixel & mask) >>> 0)) / mask)),
    );
  }
  return greyLevels(channels, masks.length, 255);
}

export function readBmp(bytes: Uint8Array): Picture {
  const view = viewOf(bytes);
  const word = (offset: number): number => view.getUint32(offset, true);
  const [start, headerBytes, width, signedHeight] = [word(10), word(14), word(18), view.getInt32(22, true)];
  const [height, bits, compression] = [Math.abs(signedHeight), view.getUint16(28, true), word(30)];
  if (headerBytes < 40 || compression > compressions.masks || ![1, 2, 4, 8, 16, 24, 32].includes(bits))
    throw new Error('it is not a Windows bitmap of a usual kind');
  const count = countVoxels([width, height]);
  const [data, stride] = [bytes.subarray(start), 4 * Math.ceil((width * bits) / 32)];
  const inRuns = compression === (bits === 8 ? compressions.runs8 : compressions.runs4) && bits <= 8;
  if (!inRuns && data.length < stride * (height - 1) + (width * bits) / 8) throw new Error('it was cut short');

  let rowAt: (row: number) => ArrayLike<number>;
  if (bits <= 8) {
    const palette = Array.from({ length: Math.min(word(46) || Infinity, 2 ** bits) }, (_, color) =>
      [2, 1, 0].map((channel) => view.getUint8(14 + headerBytes + 4 * color + channel)),
    );
    const indices = inRuns
      ? expandRuns(viewOf(data), bits, width, height)
      : unpackBits(data, bits, width, height, stride);
    const levels = throughPalette(indices, palette);
    rowAt = (row) => levels.subarray(row * width, (row + 1) * width);
  } else {
    const usual = bits === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff];
    const opacity = headerBytes >= 56 && word(66) ? [66] : [];
    const masks = compression === compressions.masks ? [54, 58, 62, ...opacity].map(word) : usual;
    rowAt = (row) => colorRow(data.subarray(row * stride), bits / 8, width, masks);
  }
  const values = new Uint8Array(count);
  for (let row = 0; row < height; row++) values.set(rowAt(signedHeight < 0 ? row : height - 1 - row), row * width);
  return { width, height, values, white: 255 };
}
