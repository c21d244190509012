// The few parts of WebAssembly's binary format that a module of one function needs.

export type Code = readonly (number | Code)[];

export const valueTypes = { i32: 0x7f, f32: 0x7d, f64: 0x7c, v128: 0x7b } as const;

export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

const bytesOf = (values: Float32Array | Float64Array): number[] => [...new Uint8Array(values.buffer)];

export const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];
export const get = (local: number): Code => [0x20, unsigned(local)];
export const set = (local: number, ...value: Code): Code => [value, 0x21, unsigned(local)];
export const i32 = (value: number): Code => [0x41, signed(value)];
export const f32 = (value: number): Code => [0x43, bytesOf(Float32Array.of(value))];
export const f64 = (value: number): Code => [0x44, bytesOf(Float64Array.of(value))];
export const v128 = (values: Float32Array | Float64Array): Code => [simd(0x0c), bytesOf(values)];
/** A load or store, with no promise of alignment. */
export const access = (opcode: number | Code, offset = 0): Code => [opcode, 0, unsigned(offset)];

export const integer = {
  load: 0x28, store: 0x36, isZero: 0x45, equal: 0x46, less: 0x48, lessOrEqual: 0x4c,
  add: 0x6a, subtract: 0x6b, multiply: 0x6c, and: 0x71, or: 0x72,
} as const; // prettier-ignore

export const choose = 0x1b;

export const ifElse = (condition: Code, then: Code, otherwise: Code): Code => [
  condition,
  0x04,
  0x40,
  then,
  0x05,
  otherwise,
  0x0b,
];

/** for (counter = from; counter < limit; counter += step) */
export function loop(counter: number, from: Code, limit: number, step: number, body: Code): Code {
  const leaveWhenDone = [get(limit), get(counter), integer.lessOrEqual, 0x0d, 1];
  const advance = set(counter, get(counter), i32(step), integer.add);
  return [set(counter, from), 0x02, 0x40, 0x03, 0x40, leaveWhenDone, body, advance, 0x0c, 0, 0x0b, 0x0b];
}

/** Several times as fast as `Array.flat`, which took a third of a small scene's set-up. */
function flat(code: Code, bytes: number[] = []): number[] {
  for (const part of code) {
    if (typeof part === 'number') bytes.push(part);
    else flat(part, bytes);
  }
  return bytes;
}

const name = (text: string): Code => [text.length, [...text].map((letter) => letter.charCodeAt(0))];

function sized(...content: Code): Code {
  const bytes = flat(content);
  return [unsigned(bytes.length), bytes];
}

/** A module that imports `arena.memory` and exports `sweep`. The parameters come first among the locals. */
export function encodeModule(
  parameters: number,
  locals: readonly number[],
  body: Code,
  shared: boolean,
): Uint8Array<ArrayBuffer> {
  const declared = locals.slice(parameters);
  const limits = [shared ? 0x03 : 0x01, 0, unsigned(65536)];
  return Uint8Array.from(
    flat([
      [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      [1, sized(1, 0x60, parameters, locals.slice(0, parameters), 0)],
      [2, sized(1, name('arena'), name('memory'), 0x02, limits)],
      [3, sized(1, 0)],
      [7, sized(1, name('sweep'), 0x00, 0)],
      [
        10,
        sized(
          1,
          sized(
            unsigned(declared.length),
            declared.map((type) => [1, type]),
            body,
            0x0b,
          ),
        ),
      ],
    ]),
  );
}
