import type { Box } from '../engine/index.js';
import type { BodyData, FieldData } from '../scene/simulation.js';
import { escapeMarkup } from './markup.js';

/** A file's content, in pieces that are written one after another. */
export type Pieces = readonly (string | ArrayBufferView)[];

/** VTK's vectors have three components. */
function inThreeDimensions({ values, components }: Pick<FieldData, 'values' | 'components'>): FieldData['values'] {
  if (components !== 2) return values;
  const padded = new (values instanceof Float32Array ? Float32Array : Float64Array)((values.length / 2) * 3);
  for (let index = 0; index < values.length; index++) padded[index + (index >> 1)] = values[index];
  return padded;
}

const extentOf = ({ first, size }: Box): string =>
  [0, 1, 2].map((axis) => `${first[axis] ?? 0} ${(first[axis] ?? 0) + (size[axis] ?? 1) - 1}`).join(' ');

function geometryOf(box: Box, dx: number): string {
  const origin = [0, 1, 2].map((axis) => (axis < box.size.length ? dx / 2 : 0)).join(' ');
  return `WholeExtent="${extentOf(box)}" Origin="${origin}" Spacing="${dx} ${dx} ${dx}"`;
}

const attributesOf = ({ name, components, values }: FieldData): string =>
  `type="Float${8 * values.BYTES_PER_ELEMENT}" Name="${escapeMarkup(name)}" NumberOfComponents="${components === 2 ? 3 : components}"`;

/**
 * Image data with a point at the centre of each cell, so that contours and streamlines need no filter first.
 * A piece of a grid says which cell is its `first`.
 */
export function vtkImage(
  cells: readonly number[],
  dx: number,
  time: number,
  fields: readonly FieldData[],
  first: readonly number[] = [],
): Pieces {
  const box = { first, size: cells };
  const arrays = fields.map(inThreeDimensions);
  let offset = 0;
  const declarations = fields.map((field, index) => {
    const declaration = `<DataArray ${attributesOf(field)} format="appended" offset="${offset}"/>`;
    offset += 8 + arrays[index].byteLength;
    return declaration;
  });
  const head = [
    '<?xml version="1.0"?>',
    '<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    `<ImageData ${geometryOf(box, dx)}>`,
    `<FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray></FieldData>`,
    `<Piece Extent="${extentOf(box)}">`,
    '<PointData>',
    ...declarations,
    '</PointData>',
    '</Piece>',
    '</ImageData>',
    '<AppendedData encoding="raw">',
    '_',
  ];
  const data = arrays.flatMap((array) => [BigUint64Array.of(BigInt(array.byteLength)), array]);
  return [head.join('\n'), ...data, '\n</AppendedData>\n</VTKFile>\n'];
}

/** The file that joins images into one. Neighbouring pieces must share a layer of points. */
export function vtkParallelImage(
  cells: readonly number[],
  dx: number,
  fields: readonly FieldData[],
  pieces: readonly { box: Box; file: string }[],
): string {
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="PImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    `<PImageData ${geometryOf({ first: [], size: cells }, dx)} GhostLevel="0">`,
    '<PPointData>',
    ...fields.map((field) => `<PDataArray ${attributesOf(field)}/>`),
    '</PPointData>',
    ...pieces.map(({ box, file }) => `<Piece Extent="${extentOf(box)}" Source="${escapeMarkup(file)}"/>`),
    '</PImageData>',
    '</VTKFile>',
    '',
  ].join('\n');
}

/** Poly data: lines in 2D, triangles in 3D. */
export function vtkMesh({ points, elements }: BodyData, axes: number): Pieces {
  const [count, cells] = [elements.length / axes, axes === 2 ? 'Lines' : 'Polys'];
  const array = (attributes: string, values: ArrayLike<number>): string =>
    `<DataArray ${attributes} format="ascii">${Array.from(values).join(' ')}</DataArray>\n`;
  return [
    '<?xml version="1.0"?>\n<VTKFile type="PolyData" version="1.0" byte_order="LittleEndian">\n<PolyData>\n',
    `<Piece NumberOfPoints="${points.length / axes}" NumberOf${cells}="${count}">\n<Points>\n`,
    array('type="Float64" NumberOfComponents="3"', inThreeDimensions({ values: points, components: axes })),
    `</Points>\n<${cells}>\n`,
    array('type="Int32" Name="connectivity"', elements),
    array(
      'type="Int32" Name="offsets"',
      Array.from({ length: count }, (_, element) => (element + 1) * axes),
    ),
    `</${cells}>\n</Piece>\n</PolyData>\n</VTKFile>\n`,
  ];
}

export interface DataSet {
  readonly time: number;
  readonly file: string;
  /** Tells apart the files of one time. */
  readonly part: number;
}

export function vtkCollection(sets: readonly DataSet[]): string {
  const entries = sets.map(
    ({ time, file, part }) => `<DataSet timestep="${time}" part="${part}" file="${escapeMarkup(file)}"/>`,
  );
  return [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="1.0">',
    '<Collection>',
    ...entries,
    '</Collection>',
    '</VTKFile>',
    '',
  ].join('\n');
}
