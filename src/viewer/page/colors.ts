import {
  interpolateBlues,
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
} from 'd3-scale-chromatic';
import { tickLabels, ticks } from '../format.js';
import type { Slice } from '../protocol.js';
import { byId, make } from './dom.js';

export const divergingMap = 'Blue to red';

export const colorMaps: Record<string, (share: number) => string> = {
  Viridis: interpolateViridis,
  Inferno: interpolateInferno,
  Cividis: interpolateCividis,
  Turbo: interpolateTurbo,
  Blues: interpolateBlues,
  Greys: interpolateGreys,
  [divergingMap]: (share) => interpolateRdBu(1 - share),
};

/** Lines on these are drawn dark. */
export const paleMaps = ['Blues', 'Greys', divergingMap];

export const surfaceColors = { interface: '#4aa3df', body: '#f0563f', solid: '#9aa5b1' } as const;

const shades = 256;
const tables = new Map<string, Uint32Array>();

/** The canvas reads the colours, whichever notation the map gives them in. */
function tableOf(map: string): Uint32Array {
  if (!tables.has(map)) {
    const context = new OffscreenCanvas(shades, 1).getContext('2d', { willReadFrequently: true })!;
    for (let shade = 0; shade < shades; shade++) {
      context.fillStyle = colorMaps[map](shade / (shades - 1));
      context.fillRect(shade, 0, 1, 1);
    }
    tables.set(map, new Uint32Array(context.getImageData(0, 0, shades, 1).data.buffer));
  }
  return tables.get(map)!;
}

export interface Coloring {
  readonly title: string;
  readonly map: string;
  readonly low: number;
  readonly high: number;
}

/** `surfaceColors.solid`, as the bytes of a pixel. */
export const solidPixel = 0xffb1a59a;

export const bytesOf = (pixels: Uint32Array<ArrayBuffer>): Uint8ClampedArray<ArrayBuffer> =>
  new Uint8ClampedArray(pixels.buffer);

/** A field with one value throughout sits where zero usually does. */
function shareOf(value: number, { map, low, high }: Coloring): number {
  return high === low ? Number(map === divergingMap) / 2 : (value - low) / (high - low);
}

/** One pixel for each cell, from the lowest row up. A value that is not a number is left clear. */
export function paint({ values }: Slice, coloring: Coloring): Uint32Array<ArrayBuffer> {
  const table = tableOf(coloring.map);
  const pixels = new Uint32Array(values.length);
  for (let pixel = 0; pixel < values.length; pixel++) {
    const share = shareOf(values[pixel], coloring);
    pixels[pixel] = table[Math.round((shades - 1) * Math.max(0, Math.min(1, share)))];
  }
  return pixels;
}

export function showColorBar(coloring: Coloring): void {
  const { title, map, low, high } = coloring;
  const legend = byId('legend');
  legend.querySelector('figcaption')!.textContent = title;
  const bar = new ImageData(bytesOf(tableOf(map).toReversed()), 1, shades);
  legend.querySelector('canvas')!.getContext('2d')!.putImageData(bar, 0, 0);
  const values = ticks(Math.min(low, high), Math.max(low, high), 6);
  const labels = tickLabels(values).map((text, tick) => {
    const label = make('span', {}, text);
    label.style.bottom = `${100 * shareOf(values[tick], coloring)}%`;
    return label;
  });
  legend.style.minWidth = `${52 + 7 * Math.max(...labels.map(({ textContent }) => textContent.length))}px`;
  legend.querySelector('.ticks')!.replaceChildren(...labels);
}
