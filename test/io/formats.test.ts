import vtkXMLImageDataReader from '@kitware/vtk.js/IO/XML/XMLImageDataReader.js';
import fc from 'fast-check';
import { decode } from 'fast-png';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { plotSweep } from '../../src/io/plot.js';
import { fileName } from '../../src/node/files.js';
import { folderWith, largestDifference } from '../support/index.js';
import { cavity, digestsOf, readCsv, readNpy, readText, record } from '../support/runs.js';

const spacing = 0.5;

/** A flow in SI units whose velocity, at the start, tells the position: 1e-3 times it, in each component. */
async function written(cells, keys) {
  const out = folderWith();
  const velocity = [...'xyz'.slice(0, cells.length)].map((axis) => `1e-3 * ${axis}`);
  const domain = { size: cells.map((count) => count * spacing), cells };
  await record(
    cavity({ units: 'si', domain, entities: { flow: { velocity } }, run: { steps: 5, dt: 0.25 }, ...keys }),
    out,
  );
  return out;
}

function expectedVelocity([columns, rows, layers = 1], components) {
  return Array.from({ length: columns * rows * layers }, (_, cell) =>
    [cell % columns, Math.floor(cell / columns) % rows, Math.floor(cell / columns / rows)].slice(0, components),
  )
    .flat()
    .map((coordinate) => 1e-3 * (coordinate + 0.5) * spacing);
}

function readVti(...path) {
  // The reader expects a browser's DOM constants.
  vi.stubGlobal('Node', { ELEMENT_NODE: 1 });
  onTestFinished(() => void vi.unstubAllGlobals());
  const reader = vtkXMLImageDataReader.newInstance();
  reader.parseAsArrayBuffer(Uint8Array.from(readFileSync(join(...path))).buffer);
  return reader.getOutputData(0);
}

/** The number of images in a GIF, found by walking its blocks up to the trailer. */
function gifFrames(bytes) {
  const paletteBytes = (flags) => (flags & 128 ? 3 << ((flags & 7) + 1) : 0);
  let [at, frames] = [13 + paletteBytes(bytes[10]), 0];
  while (bytes[at] !== 0x3b) {
    expect([0x21, 0x2c]).toContain(bytes[at]);
    if (bytes[at] === 0x2c) [at, frames] = [at + 11 + paletteBytes(bytes[at + 9]), frames + 1];
    else at += 2;
    while (bytes[at]) at += bytes[at] + 1;
    at++;
  }
  expect([bytes.toString('latin1', 0, 6), at]).toEqual(['GIF89a', bytes.length - 1]);
  return frames;
}

describe.for([
  { cells: [5, 3], precision: 'f32' },
  { cells: [5, 4, 3], precision: 'f64' },
])('a grid of $cells in $precision', ({ cells, precision }) => {
  const axes = cells.length;
  const expected = expectedVelocity(cells, axes);
  const output = (format) => ({
    precision,
    output: { every: 0.5, fields: ['velocity', 'density'], formats: [format] },
  });

  test('as npy has its axes in C order, and includes the first and the last step', async () => {
    const out = await written(cells, output('npy'));
    expect(readdirSync(join(out, 'npy')).filter((name) => name.startsWith('velocity'))).toEqual(
      [0, 2, 4, 5].map((step) => `velocity-0000000${step}.npy`),
    );
    const { start, header, shape, values } = readNpy(out, 'npy/velocity-00000000.npy');
    expect(readFileSync(join(out, 'npy/velocity-00000000.npy')).toString('latin1', 0, 8)).toBe('\x93NUMPY\x01\x00');
    expect(header).toMatch(
      new RegExp(`^\\{'descr': '<f${precision === 'f32' ? 4 : 8}', 'fortran_order': False, .*\\} *\\n$`),
    );
    expect([start % 64, shape, values.length]).toEqual([0, [...cells.toReversed(), axes], expected.length]);
    expect(largestDifference(values, expected)).toBeLessThan(1e-8);
    expect(readNpy(out, 'npy/density-00000005.npy').shape).toEqual(cells.toReversed());
  });

  test("as vtk is read by VTK's own reader, with a point at each cell's centre", async () => {
    const out = await written(cells, output('vtk'));
    const image = readVti(out, 'vtk/fields-00000000.vti');
    expect(image.getDimensions()).toEqual([...cells, 1].slice(0, 3));
    expect([...image.getOrigin(), ...image.getSpacing()]).toEqual([0.25, 0.25, axes > 2 ? 0.25 : 0, 0.5, 0.5, 0.5]);
    const values = image.getPointData().getArrayByName('velocity').getData();
    expect(
      largestDifference(
        expected,
        values.filter((_, at) => at % 3 < axes),
      ),
    ).toBeLessThan(1e-8);
    expect(image.getPointData().getArrayByName('density').getData()[0]).toBeCloseTo(1, 3);
    const sets = [0, 2, 4, 5].map(
      (step) => `<DataSet timestep="${step / 4}" part="0" file="fields-0000000${step}.vti"/>\n`,
    );
    expect(readText(out, 'vtk/run.pvd')).toMatch(/^<\?xml.*\n<VTKFile type="Collection".*\n<Collection>\n/);
    expect(readText(out, 'vtk/run.pvd').split('<Collection>\n')[1]).toBe(`${sets.join('')}</Collection>\n</VTKFile>\n`);
  });

  test('as csv has a row for each cell, and probes.csv one for each sample', async () => {
    const out = await written(cells, output('csv'));
    const [header, ...rows] = readCsv(out, 'csv/fields-00000000.csv');
    const names = [...'xyz'.slice(0, axes)];
    expect(header).toEqual([...names, ...names.map((axis) => `velocity.${axis}`), 'density']);
    expect(
      largestDifference(
        expected,
        rows.flatMap((row) => row.slice(0, axes).map((value) => 1e-3 * value)),
      ),
    ).toBeLessThan(1e-12);
    expect(
      largestDifference(
        expected,
        rows.flatMap((row) => row.slice(axes, -1)),
      ),
    ).toBeLessThan(1e-8);
    expect(readCsv(out, 'probes.csv').map((row) => row.slice(0, 2).join())).toEqual([
      'step,time',
      '0,0',
      '2,0.5',
      '4,1',
      '5,1.25',
    ]);
  });
});

test('pictures have y upwards, and the animation has every frame', async () => {
  const out = await written([8, 4], { output: { every: 1, fields: ['velocity'], formats: ['png', 'gif'] } });
  const { width, height, data, channels } = decode(readFileSync(join(out, 'png/velocity-00000000.png')));
  const pixel = (x, y) => [...data.subarray((y * width + x) * channels, (y * width + x) * channels + 3)];
  // The ends of the viridis scale, at the slowest and the fastest corner of the 640 × 320 field.
  expect(pixel(20, height - 20)).toEqual([68, 1, 84]);
  expect(pixel(648, height - 328)).toEqual([253, 231, 37]);
  const gif = readFileSync(join(out, 'velocity.gif'));
  expect([gif.readUInt16LE(6), gif.readUInt16LE(8), gifFrames(gif)]).toEqual([width, height, 3]);
});

describe('names from a scene', () => {
  test.for(['/../../../up', '"/><x a="&', 'воздух 水', 'long'.repeat(100)])(
    'stay text in every file (%#)',
    async (name) => {
      const folder = folderWith();
      const out = join(folder, 'a/b/out');
      const field = `density.${name}`;
      const keys = {
        fluids: { [name]: { density: 1, viscosity: 0.1 } },
        probes: { '=1+1': { type: 'kinetic-energy' } },
        run: { steps: 0 },
      };
      await record(cavity({ ...keys, output: { fields: [field], formats: ['npy', 'vtk', 'csv', 'gif'] } }), out);
      for (const file of Object.keys(digestsOf(folder)))
        expect(file).toMatch(/^a.b.out.((npy|vtk|csv|checkpoints).)?[^/\\]+$/);
      expect(readNpy(out, 'npy', readdirSync(join(out, 'npy'))[0]).shape).toEqual([10, 13]);
      // This reader takes the file's UTF-8 for Latin-1.
      const read = readVti(out, 'vtk/fields-00000000.vti').getPointData().getArrayName(0);
      expect(Buffer.from(read, 'latin1').toString()).toBe(field);
      expect(readCsv(out, 'probes.csv')[0]).toEqual(['step', 'time', "'=1+1"]);
    },
  );

  test('become distinct, short, plain file names', () => {
    const name = fc.string({ unit: fc.constantFrom(...'./\\%2Fe: \0水'), minLength: 1, maxLength: 90, size: 'max' });
    fc.assert(
      fc.property(name, name, (first, rest) => {
        const file = fileName(first);
        expect([basename(file), file.includes('\0'), /^\.|\\/.test(file)]).toEqual([file, false, false]);
        expect(Buffer.byteLength(file)).toBeLessThanOrEqual(200);
        for (const other of [first + rest, file]) if (other !== first) expect(fileName(other)).not.toBe(file);
      }),
      { seed: 3 },
    );
  });

  test('stay text in a plot, whose points lie where its axes say', () => {
    const points = [1, 10, 1000].map((x, index) => ({ x, series: '<b>', values: { '<i>': 2 * index } }));
    const plot = plotSweep('<u>', ['<i>'], points);
    expect(plot).not.toMatch(/<[biu]>/);
    const labelled = (text, anchor) =>
      new RegExp(`x="([\\d.]+)" y="([\\d.]+)" text-anchor="${anchor}">${text}<`).exec(plot);
    expect(plot).toContain(`<circle cx="${labelled(10, 'middle')[1]}" cy="${labelled(2, 'end')[2] - 4}"`);
  });
});

test('a reading that is not finite leaves the rest of its plot as it is', () => {
  const points = [1, 2].map((x) => ({ x, series: 'a', values: { speed: x } }));
  const spoilt = [...points, { x: 3, series: 'a', values: { speed: NaN } }];
  expect(plotSweep('time', ['speed'], spoilt)).toBe(plotSweep('time', ['speed'], points));
});
