import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { box } from '../../src/geometry/analytic.js';
import { readStl } from '../../src/geometry/index.js';
import { fieldsAfter, largest } from '../support/index.js';
import { asciiStl, binaryStl, boxTriangles, load, sceneWith, sphereTriangles } from './makers.js';

const cube = boxTriangles([2, 3, 4], [12, 13, 14]);
const size = [15, 16, 17];
const loadStl = (content, keys = {}, domain = size, more = {}) =>
  load({ type: 'stl', file: 'part.stl', ...keys }, domain, { 'part.stl': content }, more);

test('a cube ten cells wide is 1,000 solid cells', async () => {
  const scene = sceneWith({ type: 'stl', file: 'Wu\u0308rfel 1.STL' }, size, { 'Wu\u0308rfel 1.STL': binaryStl(cube) });
  const { solid } = await fieldsAfter(scene, 0, { backend: 'js' }, ['solid']);
  expect(solid.reduce((sum, value) => sum + value)).toBe(1000);
});

test('a drawing in millimetres is scaled, turned and moved into an SI scene', async () => {
  const si = {
    units: 'si',
    domain: { size: ['1.5 mm', '1.6 mm', '0.7 mm'], spacing: '0.1 mm' },
    fluids: { water: { density: 1000, viscosity: '1 cP' } },
  };
  const keys = { scale: '1 mm', rotate: [0, 0, 90], translate: ['0.5 mm', '0.2 mm', '100 um'] };
  const { cells } = await loadStl(binaryStl(boxTriangles([0, 0, 0], [1, 0.3, 0.2])), keys, size, si);
  expect([cells.length, cells[0], cells.at(-1)]).toEqual([60, [2, 2, 1], [4, 11, 2]]);
});

test('the distance to a meshed box is that to the box, at faces, edges and corners', async () => {
  const [{ shape }, exact] = [await loadStl(binaryStl(cube)), box([2, 3, 4], [12, 13, 14])];
  // Quarters put many lines exactly through edges and corners.
  const point = fc.tuple(...size.map((side) => fc.integer({ min: 0, max: 4 * side }).map((value) => value / 4)));
  const errors = fc
    .sample(point, { seed: 1, numRuns: 5000 })
    .map((at) => shape.distance(at) - Math.max(-4, Math.min(4, exact.distance(at))));
  expect(largest(errors)).toBeLessThan(1e-12);
});

test('a fine sphere has the distance of a sphere, and so has its cut', async () => {
  const file = binaryStl(sphereTriangles([7.5, 7.5, 7.5], 5, 60));
  const [whole, cut] = [await loadStl(file), await loadStl(file, { slice: 10.5 }, [15, 16])];
  const radii = (point) => Math.hypot(...point.map((value) => value - 7.5));
  const points = fc.sample(fc.array(fc.integer({ min: 300, max: 1200 }), { minLength: 3, maxLength: 3 }), { seed: 2 });
  for (const point of points.map((each) => each.map((value) => value / 100))) {
    expect(whole.shape.distance(point)).toBeCloseTo(Math.max(-4, radii(point) - 5), 2);
    expect(cut.shape.distance(point.slice(1))).toBeCloseTo(radii(point.slice(1)) - 4, 2);
  }
  expect(whole.warnings).toBe('');
  // Euler's formula holds only once the corners are joined.
  expect(whole.shape.mesh.points.length / 3 - whole.shape.mesh.elements.length / 6).toBe(2);
});

const reversed = (triangles) => triangles.map((triangle) => triangle.toReversed());

test.each([
  ['inside out', reversed(cube), 1000],
  ['with some triangles turned over', [...reversed(cube.slice(0, 5)), ...cube.slice(5)], 1000],
  ['written twice', [...cube, ...cube], 1000],
  ['overlapping another', [...cube, ...boxTriangles([10, 3, 4], [14, 13, 14])], 1200],
  ['with a cavity', [...cube, ...reversed(boxTriangles([5, 6, 7], [8, 9, 10]))], 973],
])('a cube %s', async (_, triangles, count) => {
  const { cells, warnings } = await loadStl(binaryStl(triangles));
  expect([cells.length, warnings]).toEqual([count, '']);
});

test('a mesh wraps across a periodic face', async () => {
  const { cells } = await loadStl(binaryStl(cube), { translate: [8, 0, 0] }, size, {
    domain: { size, periodic: ['x'] },
  });
  expect([...new Set(cells.map(([x]) => x))]).toEqual([0, 1, 2, 3, 4, 10, 11, 12, 13, 14]);
});

describe('in 2D', () => {
  test('the cut is through the middle, and runs anticlockwise', async () => {
    const { cells, shape } = await loadStl(binaryStl(cube), {}, [15, 16]);
    expect([cells.length, cells[0], cells.at(-1)]).toEqual([100, [2, 3], [11, 12]]);
    const { points, elements } = shape.mesh;
    let area = 0;
    for (let at = 0; at < elements.length; at += 2) {
      const [a, b] = [2 * elements[at], 2 * elements[at + 1]];
      area += (points[a] * points[b + 1] - points[b] * points[a + 1]) / 2;
    }
    expect(area).toBeCloseTo(100, 10);
  });

  test('a flat mesh is a drawing', async () => {
    const { cells, warnings } = await loadStl(binaryStl(cube.slice(10)), {}, [15, 16]);
    expect([cells.length, warnings]).toEqual([100, '']);
  });

  test('a plane that misses the mesh is refused', async () => {
    await expect(loadStl(binaryStl(cube), { slice: 20 }, [15, 16])).rejects.toThrow(/slice: .*spans z = 4 to 14/);
  });
});

describe('an open mesh', () => {
  test.each([0, 2, 4, 6, 8, 10])('without face %i draws a warning and keeps its inside', async (first) => {
    const { cells, warnings, shape } = await loadStl(binaryStl(cube.toSpliced(first, 2)));
    expect(warnings).toMatch(/scene.json:\d+:\d+: entities.part.shape: "part.stl" is not closed: 4 edges/);
    expect([cells.length, shape.mesh.closed]).toEqual([1000, false]);
  });

  test('becomes a wall with a thickness', async () => {
    const sheet = boxTriangles([-5, -5, 0], [30, 30, 8]).slice(10);
    const { cells, warnings } = await loadStl(binaryStl(sheet), { thickness: 2 });
    expect([cells.length, [...new Set(cells.map((cell) => cell[2]))], warnings]).toEqual([480, [7, 8], '']);
  });
});

describe('the reader', () => {
  const text = asciiStl(cube);
  const bigEndian = Buffer.from(`\uFEFF${text}`, 'utf16le').swap16();

  test.each([
    ['ASCII', text],
    ['binary that starts with "solid"', binaryStl(cube, 'solid part\nfacet normal')],
    ['padded binary', Buffer.concat([binaryStl(cube), Buffer.alloc(2)])],
    ['a byte-order mark and CRLF', `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['big-endian UTF-16', bigEndian],
    ['capitals and exponents', asciiStl(cube, 'part', (value) => value.toExponential(5)).toUpperCase()],
    ['one line', text.replaceAll('\n', ' ')],
    ['a name with keywords in a code page', Buffer.from(asciiStl(cube, 'pièce vertex 1 2 3'), 'latin1')],
    ['two solids', asciiStl(cube.slice(0, 5)) + asciiStl(cube.slice(5), '')],
  ])('takes %s', (_, content) => {
    expect([...readStl(Buffer.from(content))]).toEqual(cube.flat(2));
  });

  test.each([
    ['a decimal comma', asciiStl(cube, 'part', (value) => `${value},5`), /line 4, "2,5" has a decimal comma/],
    ['text that was cut short', text.slice(0, text.lastIndexOf('facet normal')), /cut short/],
    ['binary that was cut short', binaryStl(cube, 'solid').subarray(0, 600), /684 bytes, not 600/],
    ['a quadrilateral', asciiStl([[...cube[0], [1, 1, 1]]]), /line 8, a facet ends after 4 vertices/],
    ['NaN', binaryStl([cube[0], cube[1].with(0, [NaN, 0, 0])]), /triangle 2 has a corner at NaN/],
    ['no triangles', asciiStl([]), /no triangles/],
    ['nothing', '', /is empty/],
  ])('refuses %s', async (_, content, cause) => {
    const error = await loadStl(content).catch((refusal) => refusal);
    expect(error.message).toMatch(/scene.json:\d+:\d+: entities.part.shape.file: "part.stl": /);
    expect(error.message).toMatch(cause);
  });
});
