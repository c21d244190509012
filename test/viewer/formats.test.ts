import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvRow } from '../../src/io/csv.js';
import { npyHeader } from '../../src/io/npy.js';
import { vtkImage, vtkMesh } from '../../src/io/vtk.js';
import { Folder } from '../../src/viewer/playback/folder.js';
import { readNpy, readProbeTable, readVtkImage, readVtkMesh } from '../../src/viewer/playback/formats.js';

const seeded = { seed: 4, numRuns: 100 };
const bytesOf = (pieces) =>
  Buffer.concat(pieces.map((piece) => (typeof piece === 'string' ? Buffer.from(piece) : new Uint8Array(piece.buffer))));
const grids = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 2, maxLength: 3 });
const types = fc.constantFrom(Float32Array, Float64Array);
const wave = (Type, length) => Type.from({ length }, (_, index) => Math.sin(index + 1));
const product = (sizes) => sizes.reduce((total, size) => total * size);

test('fields come back from VTK and NumPy files as they were written', () => {
  const property = fc.property(grids, types, fc.string(), (cells, Type, name) => {
    const fields = [1, cells.length].map((components) => ({
      name: name + components,
      components,
      unit: '',
      values: wave(Type, components * product(cells)),
    }));
    const image = readVtkImage(bytesOf(vtkImage(cells, 2.5e-7, 1e-9, fields)));
    expect(image).toEqual({
      cells,
      dx: 2.5e-7,
      time: 1e-9,
      fields: new Map(fields.map((each) => [each.name, each.values])),
    });
    const [{ values }] = fields;
    expect(readNpy(bytesOf([npyHeader(values, cells), values]))).toEqual({ shape: cells, values });
  });
  fc.assert(property, seeded);
});

test("the pieces of an MPI run's frame are joined", async () => {
  const piece = (rank, cells, first, values) => [
    `vtk/pieces/fields.${rank}-00000007.vti`,
    new Blob([
      bytesOf(vtkImage(cells, 1, 7, [{ name: 'a', components: 1, values: Float32Array.from(values) }], first)),
    ]),
  ];
  const files = [
    piece(0, [2, 2], [0, 0], [0, 1, 3, 4]),
    piece(1, [2, 2], [1, 0], [1, 2, 4, 5]),
    piece(2, [3, 2], [0, 1], [3, 4, 5, 6, 7, 8]),
  ];
  const { cells, fields } = await (await Folder.open(new Map(files))).frame(7);
  expect([cells, [...fields.get('a')]]).toEqual([
    [3, 3],
    [0, 1, 2, 3, 4, 5, 6, 7, 8],
  ]);
});

test.each([2, 3])('a body in %iD comes back with its elements', (axes) => {
  const mesh = { points: wave(Float64Array, 4 * axes), elements: Int32Array.of(0, 1, 2, 3, 2, 1) };
  expect(readVtkMesh(bytesOf(vtkMesh({ name: 'cell', ...mesh }, axes)), axes)).toEqual(mesh);
});

test('probe tables keep their names and gaps, without a row that is half written', () => {
  const name = fc.string({ minLength: 1, unit: fc.constantFrom(...'a,";\n=- é') });
  const value = fc.option(fc.double({ min: 1e-300, max: 1e300, noNaN: true }));
  const property = fc.property(fc.array(fc.tuple(name, value)), (columns) => {
    const names = ['step', 'time', ...columns.map(([name]) => name)];
    const row = [3, 0.5, ...columns.map(([, value]) => value)];
    expect(readProbeTable(bytesOf([csvRow(names), csvRow(row), ',,\n', '4,0.']))).toEqual({ names, rows: [row] });
  });
  fc.assert(property, seeded);
  expect(() => readProbeTable(bytesOf(['step,time,a\n0,0,1\n1,1,1 234\n']))).toThrow('line 3 has "1 234"');
});

test('a file that is cut short is refused, and a damaged one raises nothing but a SyntaxError', () => {
  const values = wave(Float32Array, 12);
  const mesh = { name: 'cell', points: values, elements: Int32Array.of(0, 1) };
  const files = [
    [readNpy, bytesOf([npyHeader(values, [3, 4]), values])],
    [readVtkImage, bytesOf(vtkImage([4, 3], 1, 0, [{ name: 'a', components: 1, unit: '', values }]))],
    [(bytes) => readVtkMesh(bytes, 2), bytesOf(vtkMesh(mesh, 2))],
  ] as const;
  const property = fc.property(fc.constantFrom(...files), fc.nat(), fc.nat(255), ([read, bytes], place, byte) => {
    expect(() => read(bytes.subarray(0, place % (bytes.length - 30)))).toThrow(SyntaxError);
    try {
      read(Uint8Array.from(bytes).fill(byte, place % bytes.length, (place % bytes.length) + 1));
    } catch (error) {
      expect(error).toBeInstanceOf(SyntaxError);
    }
  });
  fc.assert(property, { ...seeded, numRuns: 1000 });
});
