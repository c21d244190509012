import { quote } from '../../engine/index.js';
import { countVoxels, readSamples, sampleTypes, viewOf } from './samples.js';
import type { SampleType, Volume } from './samples.js';
import { startsWith } from './text.js';

export interface Layout {
  readonly size: readonly number[];
  readonly dtype: SampleType;
  readonly littleEndian: boolean;
  /** Bytes before the first voxel. */
  readonly header: number;
}

export function readRaw(bytes: Uint8Array, { size, dtype, littleEndian, header }: Layout, remedy: string): Volume {
  const expected = header + countVoxels(size) * sampleTypes[dtype].BYTES_PER_ELEMENT;
  if (bytes.length !== expected) {
    throw new SyntaxError(
      `it has ${bytes.length} bytes, but ${size.join(' × ')} voxels of ${dtype}` +
        `${header ? ` after a header of ${header}` : ''} need ${expected} bytes. ${remedy}`,
    );
  }
  return { size: [...size, 1, 1].slice(0, 3), values: readSamples(bytes.subarray(header), dtype, littleEndian) };
}

export const isNpy = (bytes: Uint8Array): boolean => startsWith(bytes, '\x93NUMPY') && bytes.length >= 12;

function transposed({ size: [first, second, third], values }: Volume, axes: number): Volume {
  const size = axes === 2 ? [second, first, 1] : [third, second, first];
  const strides = axes === 2 ? [first, 1, 0] : [first * second, first, 1];
  const turned = new (values.constructor as Float64ArrayConstructor)(values.length);
  for (let z = 0, index = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++)
      for (let x = 0; x < size[0]; x++) turned[index++] = values[x * strides[0] + y * strides[1] + z * strides[2]];
  }
  return { size, values: turned };
}

const kinds: Record<string, string> = { b: 'uint', u: 'uint', i: 'int', f: 'float' };

/** An array of NumPy's, shaped (nz,) ny, nx. */
export function readNpy(bytes: Uint8Array): Volume {
  const [start, length] =
    bytes[6] === 1 ? [10, viewOf(bytes).getUint16(8, true)] : [12, viewOf(bytes).getUint32(8, true)];
  const dictionary = new TextDecoder().decode(bytes.subarray(start, start + Math.min(length, 4096)));
  const entry = (key: string, value: string): string | undefined =>
    new RegExp(`['"]${key}['"]\\s*:\\s*${value}`).exec(dictionary)?.[1];
  const [description, order] = [entry('descr', `['"]?([^'",]+)`), entry('fortran_order', '(True|False)')];
  const shape = entry('shape', '(\\([\\d\\s,L]*\\))');
  if (!description || !order || !shape) throw new SyntaxError('its header is damaged. Save it again with numpy.save.');
  const [, endian, kind, width] = /^([<>|=]?)([buif])(\d)$/.exec(description) ?? [];
  const dtype = `${kinds[kind]}${8 * Number(width)}` as SampleType;
  if (!(dtype in sampleTypes))
    throw new SyntaxError(`its values are of the type ${quote(description)}. Save it with .astype("uint8").`);
  const sides = (shape.match(/\d+/g) ?? []).map(Number);
  if (sides.length < 2 || sides.length > 3)
    throw new SyntaxError(`its shape is ${shape}. Save an array shaped (ny, nx) or (nz, ny, nx).`);
  const size = order === 'True' ? sides : sides.toReversed();
  const layout = { size, dtype, littleEndian: endian !== '>', header: start + length };
  const volume = readRaw(bytes, layout, 'Copy or save it again.');
  return order === 'True' ? transposed(volume, sides.length) : volume;
}
