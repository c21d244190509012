import { decode } from 'tiff';
import type { TiffIfd } from 'tiff';
import { greyLevels, greyPalette, throughPalette } from './picture.js';
import type { Picture } from './picture.js';
import { countVoxels, readSamples, sampleTypes, unpackBits, viewOf } from './samples.js';
import type { SampleType } from './samples.js';

const [uncompressed, packBits] = [1, 32773];
const [whiteIsZero, paletteColor] = [0, 3];

/** The library would follow a circle of pages for ever. */
function refuseCircles(bytes: Uint8Array, littleEndian: boolean): void {
  const [view, seen] = [viewOf(bytes), new Set<number>()];
  for (let page = view.getUint32(4, littleEndian); page;) {
    if (seen.has(page)) throw new Error('its pages form a circle');
    seen.add(page);
    page = view.getUint32(page + 2 + 12 * view.getUint16(page, littleEndian), littleEndian);
  }
}

/** The library knows neither PackBits nor most kinds of integer, so strips without other compression are read here. */
function joinStrips(bytes: Uint8Array, page: TiffIfd, length: number): Uint8Array {
  const joined = new Uint8Array(length);
  let filled = 0;
  const append = (part: Uint8Array): void => {
    joined.set(part.subarray(0, Math.max(0, length - filled)), Math.min(filled, length));
    filled += part.length;
  };
  page.stripOffsets.forEach((offset, index) => {
    const strip = bytes.subarray(offset, offset + (page.stripByteCounts?.[index] ?? length));
    if (page.compression === uncompressed) return append(strip);
    for (let at = 0; at < strip.length - 1;) {
      const code = strip[at++];
      if (code < 128) append(strip.subarray(at, (at += code + 1)));
      else if (code > 128) joined.fill(strip[at++], filled, (filled += 257 - code));
    }
  });
  if (filled < length) throw new Error('it was cut short');
  return joined;
}

const isPlain = (page: TiffIfd): boolean => !page.tiled && [uncompressed, packBits].includes(page.compression);

function plainSamples(bytes: Uint8Array, page: TiffIfd, littleEndian: boolean): ArrayLike<number> {
  const [bits, across] = [page.bitsPerSample ?? 1, page.width * page.samplesPerPixel];
  const type = `${['uint', 'int', 'float'][page.sampleFormat - 1]}${bits}` as SampleType;
  if (![1, 2, 4].includes(bits) && !(type in sampleTypes)) throw new Error(`its samples have ${bits} bits`);
  const data = joinStrips(bytes, page, Math.ceil((across * bits) / 8) * page.height);
  const samples = bits < 8 ? unpackBits(data, bits, across, page.height) : readSamples(data, type, littleEndian);
  return page.type === whiteIsZero ? (samples as Uint8Array).map((level) => 2 ** bits - 1 - level) : samples;
}

function librarySamples({ data, sampleFormat }: TiffIfd): ArrayLike<number> {
  return sampleFormat === 2 ? new (data instanceof Uint8Array ? Int8Array : Int16Array)(data) : data;
}

function pictureOf(page: TiffIfd, samples: ArrayLike<number>): Picture {
  const { width, height, samplesPerPixel, bitsPerSample: bits = 1 } = page;
  const colors = page.type === paletteColor ? page.palette!.map((color) => color.map((part) => part >> 8)) : undefined;
  const palette = colors ?? (bits < 8 && greyPalette(bits));
  if (palette) return { width, height, values: throughPalette(samples, palette), white: 255 };
  const white = page.sampleFormat === 3 ? 1 : 2 ** bits - 1;
  return { width, height, values: greyLevels(samples, samplesPerPixel, white), white };
}

function obstacle(page: TiffIfd): string | false {
  const channels = page.samplesPerPixel;
  if ((page.orientation ?? 1) !== 1) return 'it is marked as turned or mirrored';
  if (page.fillOrder !== 1) return 'its bits are in reverse order';
  if (page.type > paletteColor || channels > 4) return 'its colours are neither grey nor RGB';
  const tangled = page.tiled || page.planarConfiguration !== 1 || page.bitsPerSample < 8 || page.type === paletteColor;
  return channels > 1 && tangled && 'its channels are stored in tiles, planes or packed bits';
}

/** Every page but the thumbnails. */
export function readTiff(bytes: Uint8Array): Picture[] {
  if (bytes[2] + bytes[3] === 43) throw new SyntaxError('it is a BigTIFF. Save it as ordinary TIFF, or as npy.');
  const littleEndian = bytes[0] === 0x49;
  refuseCircles(bytes, littleEndian);
  const isFullSize = (page: TiffIfd): boolean => !(page.newSubfileType & 1);
  const pages = decode(bytes, { ignoreImageData: true }).filter(isFullSize);
  if (!pages.length) throw new Error('it has no pages');
  countVoxels([...(['width', 'height'] as const).map((side) => largest(pages, side)), pages.length]);
  for (const cause of pages.map(obstacle)) if (cause) throw new Error(cause);
  const stated = Number(/^ImageJ=[^]*\bimages=(\d+)/.exec(pages[0].imageDescription ?? '')?.[1] ?? 0);
  if (stated > pages.length) throw new Error(`it lists ${pages.length} of its ${stated} slices`);
  if (pages.every(isPlain)) return pages.map((page) => pictureOf(page, plainSamples(bytes, page, littleEndian)));
  return decode(bytes)
    .filter(isFullSize)
    .map((page) => pictureOf(page, librarySamples(page)));
}

const largest = (pages: readonly TiffIfd[], side: 'width' | 'height'): number =>
  pages.reduce((most, page) => Math.max(most, page[side]), 0);
