import { decode } from 'fast-png';
import { greyLevels, greyPalette, throughPalette } from './picture.js';
import type { Picture } from './picture.js';
import { countVoxels, unpackBits, viewOf } from './samples.js';

export function readPng(bytes: Uint8Array): Picture {
  countVoxels([viewOf(bytes).getUint32(16), viewOf(bytes).getUint32(20)]);
  // The library would scramble these.
  if (bytes[24] < 8 && bytes[28])
    throw new SyntaxError('it is interlaced, with fewer than 8 bits a pixel. Save it without interlacing.');
  const { width, height, depth, channels, data, palette, transparency } = decode(bytes, { checkCrc: true });
  const white = depth === 16 ? 65535 : 255;
  const samples = depth < 8 ? unpackBits(data, depth, width, height) : data;
  const colors = channels === 1 ? (palette ?? (depth < 8 && greyPalette(depth))) : undefined;
  const values = (colors ? throughPalette(samples, colors) : greyLevels(samples, channels, white)) as Uint16Array;
  // One colour may stand for "transparent".
  for (let pixel = 0; transparency && pixel < values.length; pixel++) {
    if (transparency.every((level, channel) => samples[pixel * channels + channel] === level)) values[pixel] = white;
  }
  return { width, height, values, white };
}
