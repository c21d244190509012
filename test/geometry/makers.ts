// Writes the files that the tests read.
import { encode } from 'fast-png';
import { join } from 'node:path';
import { Region } from '../../components/index.js';
import { prepareScene } from '../../src/node.js';
import { folderWith } from '../support/index.js';

/** Twelve outward triangles. */
export function boxTriangles(min, max) {
  return [0, 1, 2].flatMap((axis) =>
    [min, max].flatMap((side) => {
      const corner = (u, v) =>
        [...side].with((axis + 1) % 3, u[(axis + 1) % 3]).with((axis + 2) % 3, v[(axis + 2) % 3]);
      const quad = [corner(min, min), corner(max, min), corner(max, max), corner(min, max)];
      const [a, b, c, d] = side === max ? quad : quad.toReversed();
      return [
        [a, b, c],
        [a, c, d],
      ];
    }),
  );
}

export function sphereTriangles(center, radius, rings) {
  const at = (ring, step) => {
    const [polar, around] = [(Math.PI * ring) / rings, (Math.PI * step) / rings];
    const direction = [Math.sin(polar) * Math.cos(around), Math.sin(polar) * Math.sin(around), Math.cos(polar)];
    return center.map((value, axis) => value + radius * direction[axis]);
  };
  return Array.from({ length: 2 * rings * rings }, (_, index) => [index % rings, Math.floor(index / rings)]).flatMap(
    ([ring, step]) => [
      [at(ring, step), at(ring + 1, step), at(ring + 1, step + 1)],
      [at(ring, step), at(ring + 1, step + 1), at(ring, step + 1)],
    ],
  );
}

export function binaryStl(triangles, header = '') {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write(header);
  bytes.writeUInt32LE(triangles.length, 80);
  triangles.forEach((triangle, index) =>
    triangle.flat().forEach((value, each) => bytes.writeFloatLE(value, 96 + 50 * index + 4 * each)),
  );
  return bytes;
}

export function asciiStl(triangles, name = 'part', number = String) {
  const facets = triangles.map(
    (triangle) =>
      `facet normal 0 0 0\n outer loop\n${triangle.map((corner) => `  vertex ${corner.map((value) => number(value)).join(' ')}\n`).join('')} endloop\nendfacet\n`,
  );
  return `solid ${name}\n${facets.join('')}endsolid ${name}\n`;
}

/** From rows of text, the top one first, in which # is black. */
export const levelsOf = (rows, black = 0, white = 255) =>
  [...rows.join('')].map((mark) => (mark === '#' ? black : white));

export const png = (rows, options = {}) =>
  encode({
    width: rows[0].length,
    height: rows.length,
    channels: 1,
    data: Uint8Array.from(levelsOf(rows)),
    ...options,
  });

/** `palette` holds grey levels, and `data` the rows as the file has them. */
export function bmp({ width, height, bits, data, palette = [], compression = 0 }) {
  const header = Buffer.alloc(54);
  header.write('BM');
  const words = {
    10: 54 + 4 * palette.length,
    14: 40,
    18: width,
    22: height,
    28: bits,
    30: compression,
    46: palette.length,
  };
  for (const [offset, value] of Object.entries(words)) header.writeInt32LE(value as number, Number(offset));
  return Buffer.concat([header, Buffer.from(palette.flatMap((grey) => [grey, grey, grey, 0])), Buffer.from(data)]);
}

/** One strip of bytes for each page. `tags` add to or replace those of 8-bit grey. */
export function tiff(width, height, strips, tags = {}, order = 'LE') {
  const integer = (value, length) => {
    const bytes = Buffer.alloc(length);
    bytes[`writeUInt${order}`](value, 0, length);
    return bytes;
  };
  const parts = [Buffer.from(order === 'LE' ? 'II' : 'MM'), integer(42, 2)];
  for (const strip of strips) {
    const start = Buffer.concat(parts).length + 4;
    const entries = Object.entries({ 256: width, 257: height, 258: 8, 262: 1, 273: start, 279: strip.length, ...tags });
    parts.push(integer(start + strip.length, 4), Buffer.from(strip), integer(entries.length, 2));
    for (const [tag, value] of entries)
      parts.push(integer(Number(tag), 2), integer(4, 2), integer(1, 4), integer(value, 4));
  }
  return Buffer.concat([...parts, integer(0, 4)]);
}

export function npy(description, shape, values, fortran = 'False') {
  const header = `{'descr': '${description}', 'fortran_order': ${fortran}, 'shape': (${shape.join(', ')}), }`.padEnd(
    117,
  );
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}\n`, 'latin1'), Buffer.from(values.buffer)]);
}

/** The path of a scene, beside these files, whose entity "part" is a solid of this shape. */
export function sceneWith(shape, size, files = {}, more = {}) {
  const scene = {
    units: 'lattice',
    domain: { size },
    fluids: { water: { density: 1, viscosity: 0.1 } },
    entities: { part: { shape, wall: {} } },
    run: { steps: 0 },
    ...more,
  };
  return join(folderWith({ ...files, 'scene.json': JSON.stringify(scene, undefined, 1) }), 'scene.json');
}

/** The shape, the cells inside it, and in 2D those as rows of text. */
export async function load(...scene) {
  const { context } = await prepareScene(sceneWith(...scene), { backend: 'js' });
  const { world, grid } = context;
  const description = world.get(world.query(Region)[0], Region);
  const shape = await context.shape(description);
  const [width, height, depth = 1] = grid.size;
  const isInside = (cell) => shape.distance(cell.map((value) => value + 0.5)) < 0;
  const cells = Array.from({ length: width * height * depth }, (_, index) =>
    [index % width, Math.floor(index / width) % height, Math.floor(index / width / height)].slice(0, grid.size.length),
  ).filter(isInside);
  const rows = Array.from({ length: grid.size.length > 2 ? 0 : height }, (_, row) =>
    Array.from({ length: width }, (_, x) => (isInside([x, height - 1 - row]) ? '#' : '.')).join(''),
  );
  return { shape, description, context, cells, rows, warnings: [...context.warnings].join('\n') };
}
