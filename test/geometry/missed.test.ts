import { expect, test } from 'vitest';
import { warnOfMissedParts } from '../../src/geometry/index.js';
import { binaryStl, boxTriangles, load } from './makers.js';

const [flat, deep] = [
  [24, 20],
  [16, 14, 12],
];
const box = (min, max) => ({ type: 'box', min, max });
const sphere = (center, radius) => ({ type: 'sphere', center, radius });
const cylinder = (from, to, radius) => ({ type: 'cylinder', from, to, radius });
const files = {
  'plate.stl': binaryStl(boxTriangles([0, -4, -4], [0.4, 4, 4])),
  'cube.stl': binaryStl(boxTriangles([-3, -3, -3], [3, 3, 3])),
};
const turned = (file) => ({ type: 'stl', file, rotate: [20, 30, 40], translate: [8, 7, 6] });

async function warningsOf(described, size) {
  const { context, description, shape } = await load(described, size, files);
  warnOfMissedParts(context, description, shape);
  return [...context.warnings].join('\n');
}

test.each([
  ['a plate between two rows of centres', box([9.8, 0, 0], [10.2, 14, 12]), deep],
  ['a fin on a large body', { type: 'union', of: [sphere([8, 10], 5), box([8, 9.7], [22, 10.3])] }, flat],
  ['a slanted strip', cylinder([2, 3], [20, 15], 0.3), flat],
  ['a wire', cylinder([5.2, 6.1, 0], [5.2, 6.1, 12], 0.2), deep],
  ['the wall of a bubble', { type: 'difference', of: [sphere([8, 7, 6], 5), sphere([8, 7, 6], 4.7)] }, deep],
  ['a formula', { type: 'formula', inside: 'abs(x - 10) - 0.2' }, flat],
  ['a turned plate from a mesh', turned('plate.stl'), deep],
])('%s draws a warning', async (_, shape, size) => {
  expect(await warningsOf(shape, size)).toMatch(
    /entities.part.shape: it has parts about a cell thick or thinner.* at \(/,
  );
});

test.each([
  ['a sealed plate', box([10.3, 0, 0], [10.7, 14, 12]), deep],
  ['a plate one cell thick', box([10, 2], [11, 12]), flat],
  ['a small sphere', sphere([8.3, 7.1, 6.4], 2), deep],
  ['a slanted strip two cells thick', cylinder([2, 3], [20, 15], 1), flat],
  ['a turned cube', turned('cube.stl'), deep],
  [
    'a block with a bore of its own length',
    { type: 'difference', of: [box([2, 2], [20, 18]), box([2, 6], [20, 12])] },
    flat,
  ],
  ['a wavy floor', { type: 'formula', inside: 'y - 6 - 2 * sin(x / 2)' }, flat],
])('%s draws none', async (_, shape, size) => {
  expect(await warningsOf(shape, size)).toBe('');
});

test('a solid that lies outside the domain draws a warning with its extent', async () => {
  expect(await warningsOf(box([100, 0], [200, 50]), flat)).toMatch(
    /centre of no cell.* \(100, 0\) to \(200, 50\).* \(24, 20\)/,
  );
});
