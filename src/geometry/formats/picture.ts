/** One image as grey levels, with its top row first. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly values: ArrayLike<number>;
  /** The level of white. */
  readonly white: number;
}

/** Grey or red, green and blue, and perhaps opacity, as one level. What is transparent shows white paper. */
export function greyLevels(samples: ArrayLike<number>, channels: number, white: number): ArrayLike<number> {
  if (channels === 1) return samples;
  const levels = new (white === 255 ? Uint8Array : Float32Array)(samples.length / channels);
  for (let pixel = 0, at = 0; pixel < levels.length; pixel++, at += channels) {
    // The luma of ITU-R BT.601.
    const grey = channels < 3 ? samples[at] : (299 * samples[at] + 587 * samples[at + 1] + 114 * samples[at + 2]) / 1e3;
    const level = channels % 2 ? grey : white + ((grey - white) * samples[at + channels - 1]) / white;
    levels[pixel] = white > 1 ? Math.round(level) : level;
  }
  return levels;
}

/** The levels of pixels that are numbers of colours, each with 3 or 4 channels from 0 to 255. */
export function throughPalette(indices: ArrayLike<number>, palette: readonly ArrayLike<number>[]): Uint8Array {
  const greys = palette.map((color) => greyLevels(color, color.length, 255)[0]);
  const levels = new Uint8Array(indices.length);
  for (let pixel = 0; pixel < levels.length; pixel++) {
    if (indices[pixel] >= greys.length) throw new Error('a pixel has a colour that is not in the palette');
    levels[pixel] = greys[indices[pixel]];
  }
  return levels;
}

/** The palette that spreads so many bits of grey from 0 to 255. */
export const greyPalette = (bits: number): number[][] =>
  Array.from({ length: 2 ** bits }, (_, level) => Array(3).fill((255 * level) / (2 ** bits - 1)));
