import { quote } from '../../engine/index.js';
import { viewOf } from './samples.js';
import { decodeText } from './text.js';

const [headerBytes, triangleBytes] = [84, 50];
const mostTriangles = 10_000_000;
/** Just under the longest string that JavaScript can hold. */
const mostTextBytes = 500 * 2 ** 20;

function readBinary(bytes: Uint8Array, count: number): Float64Array {
  if (count > mostTriangles)
    throw new SyntaxError(`${count} triangles are more than the limit of ${mostTriangles}. Export it coarser.`);
  const view = viewOf(bytes);
  const corners = new Float64Array(9 * count);
  for (let index = 0; index < corners.length; index++) {
    const triangle = Math.floor(index / 9);
    corners[index] = view.getFloat32(headerBytes + triangle * triangleBytes + 12 + 4 * (index % 9), true);
    if (!Number.isFinite(corners[index]))
      throw new SyntaxError(`triangle ${triangle + 1} has a corner at ${corners[index]}. Export it again.`);
  }
  return corners;
}

// A solid's name is matched only to pass over it: it may hold any word.
const statement = /\b(?:(end)?solid\b.*?(?=\bfacet\s+normal\b|$)|vertex\s+(\S+)\s+(\S+)\s+(\S+)|(endloop))/gim;
const decimal = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?$/i;

function readText(text: string): Float64Array {
  const refuse = (offset: number, message: string): never => {
    throw new SyntaxError(`on line ${text.slice(0, offset).split(/\r\n?|\n/).length}, ${message}`);
  };
  const corners: number[] = [];
  let [finished, ended] = [0, false];
  for (const match of text.matchAll(statement)) {
    ended = Boolean(match[1]);
    if (match[5]) {
      if (corners.length !== finished + 9)
        refuse(match.index, `a facet ends after ${(corners.length - finished) / 3} vertices. Export it as triangles.`);
      finished = corners.length;
    }
    for (const word of match[2] ? match.slice(2, 5) : []) {
      // Fortran writes its exponents with a D.
      const value = decimal.test(word) ? Number(word.replace(/d/i, 'e')) : NaN;
      if (/\d,\d/.test(word)) refuse(match.index, `${quote(word)} has a decimal comma. Export it with decimal points.`);
      if (!Number.isFinite(value)) refuse(match.index, `${quote(word)} is not a number. Export it again.`);
      corners.push(value);
    }
  }
  if (!ended || finished !== corners.length)
    refuse(text.length, 'it stops before its last facet and "endsolid". It was cut short: copy or export it again.');
  return Float64Array.from(corners);
}

function readEither(bytes: Uint8Array): Float64Array {
  const count = bytes.length < headerBytes ? 0 : viewOf(bytes).getUint32(headerBytes - 4, true);
  const expected = headerBytes + count * triangleBytes;
  // Many binary files start with "solid" too, so the length decides. Some programs pad the end.
  if (bytes.length >= expected && bytes.length < expected + triangleBytes) return readBinary(bytes, count);
  const start = decodeText(bytes.subarray(0, 1024));
  if (!/^\s*solid/i.test(start) || start.includes('\0')) {
    throw new SyntaxError(
      `it is not ASCII STL, and as binary STL with ${count} triangles it would have ${expected} bytes, ` +
        `not ${bytes.length}. Copy or export it again.`,
    );
  }
  if (bytes.length > mostTextBytes)
    throw new SyntaxError(`ASCII STL may have ${mostTextBytes} bytes, not ${bytes.length}. Export it as binary STL.`);
  return readText(decodeText(bytes));
}

/** The triangles of an ASCII or binary STL file, nine numbers each. Throws a SyntaxError with cause and remedy. */
export function readStl(bytes: Uint8Array): Float64Array {
  const corners = readEither(bytes);
  if (!corners.length) throw new SyntaxError('it holds no triangles. Select the part, and export it again.');
  return corners;
}
