// Readers for the files that `meniscus run` writes. Each throws a SyntaxError that says what is wrong.
import type { Mesh } from '../../browser.js';
import type { Values } from '../worker/source.js';

const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
const product = (sizes: readonly number[]): number => sizes.reduce((total, size) => total * size, 1);

function refuse(cause: string): never {
  throw new SyntaxError(cause);
}

function floats(bytes: Uint8Array, start: number, count: number, width: number): Values {
  const end = start + count * width;
  if (!(Number.isSafeInteger(count) && count >= 0 && start >= 0 && end <= bytes.length)) refuse('it is cut short');
  // A copy, because the data need not be aligned.
  return new (width === 4 ? Float32Array : Float64Array)(new Uint8Array(bytes.subarray(start, end)).buffer);
}

export function readNpy(bytes: Uint8Array): { shape: number[]; values: Values } {
  if (decode(bytes.subarray(1, 7)) !== 'NUMPY\x01') refuse("it is not in NumPy's format 1.0");
  const start = 10 + bytes[8] + 256 * bytes[9];
  const pattern = /'descr': '<f([48])', 'fortran_order': False, 'shape': \(([\d, ]*)\)/;
  const [, width, sizes] = pattern.exec(decode(bytes.subarray(10, start))) ?? refuse('it holds no floats in C order');
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  return { shape, values: floats(bytes, start, product(shape), Number(width)) };
}

/** The attributes of each element with this name, and the text that follows its tag. */
function elementsOf(markup: string, name: string): Record<string, string>[] {
  return [...markup.matchAll(new RegExp(`<${name}\\b([^<>]*)>([^<]*)`, 'g'))].map(([, attributes, text]) => ({
    ...Object.fromEntries(
      [...attributes.matchAll(/(\w+)="([^"]*)"/g)].map(([, key, value]) => [
        key,
        value.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
      ]),
    ),
    text,
  }));
}

const numbersIn = (text = ''): number[] => (text.match(/\S+/g) ?? []).map(Number);

export interface VtkImage {
  /** Where a piece begins. */
  readonly first?: number[];
  readonly cells: number[];
  readonly dx: number;
  readonly time: number;
  readonly fields: ReadonlyMap<string, Values>;
}

function withoutThirdComponent(values: Values): Values {
  return values.subarray(0, (values.length / 3) * 2).map((_, index) => values[index + (index >> 1)]);
}

export function readVtkImage(bytes: Uint8Array): VtkImage {
  // Names are escaped, and the header's tags hold no underscore after a line's end.
  const marker = bytes.findIndex((byte, index) => byte === 0x5f && bytes[index - 1] === 0x0a);
  const head = decode(bytes.subarray(0, Math.max(0, marker)));
  if (!/byte_order="LittleEndian" header_type="UInt64">[^]*<AppendedData encoding="raw">\n$/.test(head)) {
    refuse('it is not VTK image data with raw arrays appended');
  }
  const [image = {}] = elementsOf(head, 'ImageData');
  const axes = numbersIn(image.Origin)[2] ? 3 : 2;
  const extent = numbersIn(image.WholeExtent);
  const first = [0, 2, 4].slice(0, axes).map((start) => extent[start]);
  const cells = first.map((start, axis) => extent[2 * axis + 1] + 1 - start);
  const [dx] = numbersIn(image.Spacing);
  if (!(dx > 0 && cells.every((size) => Number.isInteger(size) && size > 0))) refuse('its extent or spacing is wrong');
  const arrays = elementsOf(head, 'DataArray');
  const fields = arrays
    .filter(({ format }) => format === 'appended')
    .map(({ Name, type, NumberOfComponents, offset }): [string, Values] => {
      const width = { Float32: 4, Float64: 8 }[type] ?? refuse('it holds an array that is not of floats');
      const components = Number(NumberOfComponents);
      const values = floats(bytes, marker + 9 + Number(offset), components * product(cells), width);
      return [Name, axes === 2 && components === 3 ? withoutThirdComponent(values) : values];
    });
  const time = Number(arrays.find(({ Name }) => Name === 'TimeValue')?.text);
  return { cells, dx, time, fields: new Map(fields), ...(first.some(Boolean) && { first }) };
}

/** The image that the ranks of an MPI job wrote in pieces. */
export function joinVtkImages(pieces: readonly VtkImage[]): VtkImage {
  const [{ dx, time, fields: examples, cells: some }] = pieces;
  const cells = some.map((_, axis) =>
    Math.max(...pieces.map((piece) => (piece.first?.[axis] ?? 0) + piece.cells[axis])),
  );
  const fields = [...examples].map(([name, example]): [string, Values] => {
    const components = example.length / product(some);
    const whole = new (example instanceof Float32Array ? Float32Array : Float64Array)(components * product(cells)).fill(
      NaN,
    );
    for (const {
      first: [x, y, z = 0] = [0, 0],
      cells: [width, height, depth = 1],
      fields: parts,
    } of pieces) {
      for (let row = 0; row < height * depth; row++) {
        const start = x + cells[0] * (y + (row % height) + cells[1] * (z + Math.floor(row / height)));
        whole.set(
          parts.get(name)?.subarray(row * width * components, (row + 1) * width * components) ?? [],
          start * components,
        );
      }
    }
    return [name, whole];
  });
  return { cells, dx, time, fields: new Map(fields) };
}

export function readVtkMesh(bytes: Uint8Array, axes: number): Mesh {
  const markup = decode(bytes);
  const [coordinates, connectivity] = elementsOf(markup, 'DataArray');
  if (!markup.includes('</VTKFile>')) refuse('it is cut short');
  if (coordinates?.format !== 'ascii' || connectivity?.Name !== 'connectivity')
    refuse('it is not VTK poly data in text');
  const points = Float64Array.from(numbersIn(coordinates.text).filter((_, index) => index % 3 < axes));
  const elements = Int32Array.from(numbersIn(connectivity.text));
  if (elements.length % axes || elements.some((point) => point < 0 || point >= points.length / axes)) {
    refuse('its elements do not fit its points');
  }
  return { points, elements };
}

/** The columns of probes.csv. A last row without its line end is still being written, and is left out. */
export function readProbeTable(bytes: Uint8Array): { names: string[]; rows: (number | null)[][] } {
  const text = decode(bytes);
  if (!text) return { names: [], rows: [] };
  const [header] =
    /^step,time(?:[^"\n]|"[^"]*")*\n/.exec(text) ?? refuse('its first line does not start with "step,time"');
  const names = (header.match(/"(?:[^"]|"")*"|[^,\r\n]+/g) ?? []).map((name) =>
    // The writer puts an apostrophe before what a spreadsheet would take for a formula.
    (name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name).replace(/^'(?=\s*[=+\-@]|[\t\r])/, ''),
  );
  const lines = text.slice(header.length).split(/\r?\n/).slice(0, -1);
  const rows = lines.flatMap((line, index) => {
    const cells = line.split(',');
    if (/^[\s,]*$/.test(line)) return [];
    if (cells.length !== names.length)
      refuse(`line ${index + 2} has ${cells.length} values for ${names.length} columns`);
    const bad = cells.find((cell) => cell !== 'NaN' && Number.isNaN(Number(cell)));
    if (bad) refuse(`line ${index + 2} has ${JSON.stringify(bad.slice(0, 40))} in place of a number`);
    return [cells.map((cell) => (cell && Number.isFinite(Number(cell)) ? Number(cell) : null))];
  });
  return { names, rows };
}
