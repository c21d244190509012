import fc from 'fast-check';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { buildShape, shapeSchema } from '../../src/geometry/schema.js';
import { asciiStl, binaryStl, bmp, boxTriangles, levelsOf, npy, png, tiff } from './makers.js';

const rows = ['##..', '.#..', '...#'];
const cube = boxTriangles([1, 1, 1], [3, 2, 2]);

class Refusal extends Error {}

async function outcomeOf(type, bytes, size) {
  const fail = (_, message) => {
    throw new Refusal(message);
  };
  try {
    const context = { size, dx: 1, readFile: async () => bytes, fail, warn() {} };
    const shape = await buildShape(shapeSchema.parse({ type, file: 'file' }), context, (built) => built);
    return Number.isFinite(shape.distance(size.map(() => 1.5))) ? 'loaded' : 'no distance';
  } catch (error) {
    return error instanceof Refusal ? 'refused' : error.stack;
  }
}

test.each([
  ['binary STL', 'stl', binaryStl(cube)],
  ['ASCII STL', 'stl', asciiStl(cube)],
  ['PNG', 'image', png(rows)],
  ['BMP', 'image', bmp({ width: 4, height: 3, bits: 8, palette: [0, 255], data: levelsOf(rows, 0, 1) })],
  [
    'BMP in runs',
    'image',
    bmp({ width: 4, height: 1, bits: 4, compression: 2, palette: [0, 9], data: [0, 4, 1, 16, 0, 1] }),
  ],
  ['TIFF', 'image', tiff(4, 3, [[245, 0]], { 259: 32773 })],
  ['deflated TIFF', 'image', tiff(4, 3, [deflateSync(Buffer.from(levelsOf(rows)))], { 259: 8 })],
  ['npy', 'raw', npy('<i2', [3, 4], Int16Array.from(levelsOf(rows)))],
])('a mutated %s loads or gives a clean error', async (_, type, content) => {
  const original = Buffer.from(content);
  const place = fc.nat(original.length - 1);
  const mutation = fc.record({
    edits: fc.array(fc.tuple(place, fc.constantFrom(0, 1, 2, 44, 49, 101, 127, 255)), { maxLength: 3 }),
    length: fc.option(place, { freq: 2, nil: original.length }),
    size: fc.constantFrom([4, 3], [4, 3, 3]),
  });
  const outcomes = new Set();
  for (const { edits, length, size } of fc.sample(mutation, { seed: 3, numRuns: 250 })) {
    const bytes = Uint8Array.from(original.subarray(0, length));
    for (const [index, value] of edits) bytes[index] = value;
    outcomes.add(await outcomeOf(type, bytes, size));
  }
  expect(outcomes).toEqual(new Set(['loaded', 'refused']));
});
