import vtkXMLImageDataReader from '@kitware/vtk.js/IO/XML/XMLImageDataReader.js';
import { encode as encodeBmp } from 'fast-bmp';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { meniscus } from '../support/index.js';
import { bmp, levelsOf, load, npy, png, sceneWith, tiff } from './makers.js';

const rows = ['###..', '#....', '.#..#'];
const grey = levelsOf(rows);
const loadImage = (content, keys = {}, size = [5, 3], more = {}) =>
  load({ type: 'image', file: 'mask', ...keys }, size, { mask: content }, more);
const loadRaw = (content, keys = {}, size = [4, 3, 2]) =>
  load({ type: 'raw', file: 'voxels', ...keys }, size, { voxels: content });
const colored = (inside, outside) => Uint8Array.from(levelsOf(rows, inside, outside).flat());
const bits = [0b11100000, 0b10000000, 0b01001000];
const page = { width: 5, height: 3 };
const padded = (lines) => lines.flatMap((line) => [line, 0, 0, 0]);

describe('an image', () => {
  test.each([
    ['grey PNG', png(rows)],
    ['PNG of 0 and 1', png(rows, { data: colored(0, 1) })],
    ['16-bit PNG', png(rows, { depth: 16, data: Uint16Array.from(levelsOf(rows, 255, 4096)) })],
    ['1-bit PNG', png(rows, { depth: 1, data: Uint8Array.from(bits, (byte) => ~byte) })],
    ['colour PNG', png(rows, { channels: 3, data: colored([0, 0, 200], [255, 240, 200]) })],
    ['PNG with a transparent background', png(rows, { channels: 4, data: colored([0, 0, 0, 255], [0, 0, 0, 0]) })],
    ['PNG with a palette', png(rows, { data: colored(1, 0), palette: [Array(3).fill(255), Array(3).fill(0)] })],
    [
      '24-bit BMP',
      encodeBmp({ ...page, bitsPerPixel: 24, channels: 3, components: 3, data: colored([9, 9, 9], [255, 250, 240]) }),
    ],
    ['1-bit BMP with white first', bmp({ ...page, bits: 1, palette: [255, 0], data: padded(bits.toReversed()) })],
    ['BMP from the top down', bmp({ ...page, height: -3, bits: 1, palette: [255, 0], data: padded(bits) })],
    [
      'BMP in runs',
      bmp({
        ...page,
        bits: 8,
        compression: 1,
        palette: [0, 255],
        data: [0, 5, 1, 0, 1, 1, 0, 0, 0, 0, 1, 0, 4, 1, 0, 0, 3, 0, 2, 1, 0, 1],
      }),
    ],
    ['TIFF', tiff(5, 3, [grey])],
    ['TIFF with PackBits', tiff(5, 3, [[254, 0, 255, 255, 0, 0, 252, 255, 128, 3, 0, 255, 255, 0]], { 259: 32773 })],
    ['deflated TIFF', tiff(5, 3, [deflateSync(Buffer.from(grey))], { 259: 8 })],
    ['1-bit TIFF in which 0 is white', tiff(5, 3, [bits], { 258: 1, 262: 0 })],
    ['signed big-endian TIFF', tiff(5, 3, [colored([0xfc, 0x18], [0x03, 0xe8])], { 258: 16, 339: 2 }, 'BE')],
  ])('lies upright, with its dark part inside: %s', async (_, content) => {
    const loaded = await loadImage(content);
    expect([loaded.rows, loaded.warnings, loaded.shape.voxels]).toEqual([rows, '', true]);
  });

  test('can be inverted, mirrored, and picked by level or by label', async () => {
    const levels = png(['.....'], { data: Uint8Array.of(0, 10, 100, 200, 255) });
    const picked = async (keys) => (await loadImage(levels, keys, [5, 1])).rows[0];
    expect(await picked({})).toBe('###..');
    expect(await picked({ threshold: 50 })).toBe('##...');
    expect(await picked({ invert: true })).toBe('...##');
    expect(await picked({ values: [10, 200] })).toBe('.#.#.');
    expect((await loadImage(png(rows), { flip: ['x', 'y'] })).rows).toEqual(['#..#.', '....#', '..###']);
  });

  test('fills a domain of its proportions, and is otherwise placed by spacing and translate', async () => {
    const small = png(['#.', '.#']);
    expect((await loadImage(small, {}, [4, 4])).rows).toEqual(['##..', '##..', '..##', '..##']);
    const placed = await loadImage(small, { spacing: [2, 1], translate: [1, 1] }, [6, 3]);
    expect([placed.rows, placed.warnings]).toEqual([['.##...', '...##.', '......'], '']);
    expect((await loadImage(small, {}, [6, 3])).warnings).toMatch(/2 × 2 voxels .* 6 × 3 cells. Give "spacing"/);
  });

  test('warns when its pixels are finer than the cells, or all alike', async () => {
    expect((await loadImage(png(rows), { spacing: 0.5 })).warnings).toMatch(/a cell is 2 voxels wide/);
    expect((await loadImage(png(['.....']), {}, [5, 1])).warnings).toMatch(/none of "mask" is inside/);
  });

  test('is cropped, not folded, by a smaller periodic domain', async () => {
    const domain = { size: [3, 3], periodic: ['x'] };
    const cropped = await loadImage(png(rows), { spacing: 1 }, undefined, { domain });
    expect(cropped.rows).toEqual(rows.map((row) => row.slice(0, 3)));
    expect(cropped.shape.distance([3.5, 1.5])).toBeLessThan(0);
  });

  test('runs through the depth of a 3D domain', async () => {
    expect((await loadImage(png(rows), {}, [5, 3, 4])).cells).toHaveLength(6 * 4);
  });

  test('stacks from pages, from a list and from numbered files', async () => {
    const layers = [['#.'], ['..'], ['.#']];
    const files = Object.fromEntries(
      layers.map((layer, index) => [`s${String(9 + index).padStart(3, '0')}.png`, png(layer)]),
    );
    const pages = tiff(
      2,
      1,
      layers.map((layer) => levelsOf(layer)),
    );
    for (const keys of [{ file: 'pages' }, { file: Object.keys(files) }, { file: 's###.png', numbers: [9, 11] }]) {
      const { cells } = await load({ type: 'image', ...keys }, [2, 1, 3], { ...files, pages });
      expect(cells.map(String)).toEqual(['0,0,0', '1,0,2']);
    }
    expect((await loadImage(pages, { layer: 2 }, [2, 1])).rows).toEqual(['.#']);
    await expect(loadImage(pages, {}, [2, 1])).rejects.toThrow(/has 3 layers. Choose a "layer" from 0 to 2/);
  });

  const circular = tiff(5, 3, [grey]);
  circular.copy(circular, circular.length - 4, 4, 8);

  test.each([
    ['a JPEG', Buffer.from([0xff, 0xd8, 0xff, 0xe0]), /not PNG, BMP or TIFF/],
    ['a PNG that was cut short', png(rows).subarray(0, 50), /cut short/],
    ['a TIFF with too few pixels', tiff(5, 4, [grey]), /cut short/],
    ['a TIFF whose pages form a circle', circular, /circle/],
    ['an enormous BMP', bmp({ width: 1e5, height: 1e5, bits: 8, data: [] }), /more than the limit of 1073741824/],
  ])('is refused if it is %s', async (_, content, cause) => {
    await expect(loadImage(content)).rejects.toThrow(cause);
  });
});

describe('voxels', () => {
  // One voxel, at x = 3, y = 1, z = 0, of 4 × 3 × 2.
  const marked = (Type, value, index = 7) => new Type(24).with(index, value);

  test.each([
    ['bytes', marked(Uint8Array, 255), {}],
    ['floats over a threshold', marked(Float32Array, 0.7).with(0, 0.2), { dtype: 'float32', threshold: 0.5 }],
    [
      'big-endian labels after a header',
      Buffer.concat([Buffer.from('abc'), Buffer.from(marked(Uint16Array, 2).with(0, 512).buffer).swap16()]),
      { dtype: 'uint16', endian: 'big', header: 3, values: [2], size: [4, 3, 2] },
    ],
    ['npy of booleans', npy('|b1', [2, 3, 4], marked(Uint8Array, 1)), {}],
    ['npy of 64-bit integers', npy('<i8', [2, 3, 4], marked(BigInt64Array, -1n)), {}],
    ["npy in Fortran's order", npy('<f8', [2, 3, 4], marked(Float64Array, 1, 20), 'True'), {}],
  ])('are read from %s', async (_, content, keys) => {
    expect((await loadRaw(content, keys)).cells).toEqual([[3, 1, 0]]);
  });

  test('in a file of the wrong length are refused, with both byte counts', () => {
    const scene = sceneWith({ type: 'raw', file: 'a.raw', dtype: 'uint16' }, [4, 3, 2], { 'a.raw': Buffer.alloc(47) });
    const { status, stderr } = meniscus(['check', scene]);
    expect(stderr).toMatch(
      /scene.json:\d+:\d+: .*"a.raw": it has 47 bytes, but 4 × 3 × 2 voxels of uint16 need 48 bytes/,
    );
    expect(status).toBe(2);
  });

  test.each([
    [npy('|O', [3, 4], new Uint8Array(12)), /of the type "\|O"/],
    [npy('|u1', [2, 3, 4, 1], new Uint8Array(24)), /its shape is \(2, 3, 4, 1\)/],
    [npy('<f4', [2, 3, 4], marked(Float32Array, NaN)), /holds NaN/],
  ])('in an npy file that is no mask are refused (%#)', async (content, cause) => {
    await expect(loadRaw(content)).rejects.toThrow(cause);
  });

  test('keep their place from the input to npy and to VTK', () => {
    const [size, [x, y, z]] = [
      [7, 5, 3],
      [5, 1, 2],
    ];
    const input = new Uint8Array(105).with((z * 5 + y) * 7 + x, 1);
    const output = { fields: ['solid'], formats: ['npy', 'vtk'] };
    const scene = sceneWith({ type: 'raw', file: 'a.raw', size }, size, { 'a.raw': input }, { output });
    const out = join(dirname(scene), 'out');
    expect(meniscus(['run', scene, '--out', out, '--backend', 'js', '--threads', '1']).status).toBe(0);

    const array = readFileSync(join(out, 'npy', 'solid-00000000.npy'));
    expect(array.toString('latin1')).toContain("'descr': '<f4', 'fortran_order': False, 'shape': (3, 5, 7)");
    expect([...new Float32Array(Uint8Array.from(array.subarray(-4 * 105)).buffer)]).toEqual([...input]);

    // The reader expects this much of a browser.
    vi.stubGlobal('Node', { ELEMENT_NODE: 1 });
    onTestFinished(() => vi.unstubAllGlobals());
    const reader = vtkXMLImageDataReader.newInstance();
    const file = readdirSync(join(out, 'vtk')).find((name) => name.endsWith('.vti'));
    reader.parseAsArrayBuffer(Uint8Array.from(readFileSync(join(out, 'vtk', file))).buffer);
    const image = reader.getOutputData(0);
    const solid = [...image.getPointData().getArrayByName('solid').getData()];
    const [first, extent] = [solid.indexOf(1), image.getDimensions()];
    const indices = [
      first % extent[0],
      Math.floor(first / extent[0]) % extent[1],
      Math.floor(first / extent[0] / extent[1]),
    ];
    expect([extent, solid.lastIndexOf(1)]).toEqual([size, first]);
    expect([...image.indexToWorld(indices)]).toEqual([x + 0.5, y + 0.5, z + 0.5]);
  });
});
