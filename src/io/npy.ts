/** The header of NumPy's format 1.0, for a C-ordered array whose bytes follow. */
export function npyHeader(values: Float32Array | Float64Array, shape: readonly number[]): Uint8Array {
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const dictionary = `{'descr': '<f${values.BYTES_PER_ELEMENT}', 'fortran_order': False, 'shape': (${sizes}), }`;
  const magic = [0x93, ...new TextEncoder().encode('NUMPY'), 1, 0];
  const length = Math.ceil((magic.length + 3 + dictionary.length) / 64) * 64 - magic.length - 2;
  return Uint8Array.from([
    ...magic,
    length & 0xff,
    length >> 8,
    ...new TextEncoder().encode(`${dictionary.padEnd(length - 1)}\n`),
  ]);
}
