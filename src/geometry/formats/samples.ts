export const sampleTypes = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  uint64: BigUint64Array,
  int64: BigInt64Array,
  float32: Float32Array,
  float64: Float64Array,
};
export type SampleType = keyof typeof sampleTypes;

/** A block of values. x runs fastest, then y, then z. */
export interface Volume {
  /** Along x, y and z. */
  readonly size: readonly number[];
  readonly values: ArrayLike<number>;
}

const mostVoxels = 2 ** 30;

/** The number of voxels. Ask before allocating them. */
export function countVoxels(size: readonly number[]): number {
  const count = size.reduce((product, side) => product * side, 1);
  if (!(count >= 1) || size.some((side) => !Number.isInteger(side) || side < 1))
    throw new SyntaxError(`its size is ${size.join(' × ')}, so it holds nothing. Export it again.`);
  if (count > mostVoxels)
    throw new SyntaxError(`${size.join(' × ')} voxels are more than the limit of ${mostVoxels}. Crop it.`);
  return count;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export function readSamples(bytes: Uint8Array, type: SampleType, littleEndian: boolean): ArrayLike<number> {
  if (type === 'uint8') return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  const width = sampleTypes[type].BYTES_PER_ELEMENT;
  const aligned = new Uint8Array(bytes);
  if (!littleEndian) for (let index = 0; index < bytes.length; index++) aligned[index] = bytes[index ^ (width - 1)];
  const samples = new sampleTypes[type](aligned.buffer);
  if (!(samples instanceof BigInt64Array || samples instanceof BigUint64Array)) return samples;
  const numbers = new Float64Array(aligned.buffer);
  for (let index = 0; index < samples.length; index++) numbers[index] = Number(samples[index]);
  return numbers;
}

/** Rows of samples with 8 bits or fewer, the highest bits first. Each row starts `stride` bytes after the last. */
export function unpackBits(
  bytes: ArrayLike<number>,
  bits: number,
  width: number,
  height: number,
  stride = Math.ceil((width * bits) / 8),
): Uint8Array {
  const samples = new Uint8Array(width * height);
  for (let row = 0; row < height; row++) {
    for (let column = 0, bit = 0; column < width; column++, bit += bits)
      samples[row * width + column] = (bytes[row * stride + (bit >> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
  }
  return samples;
}
