import type { Precision, Primitive, ValueType } from '../../kernel/expression.js';
import { choose, f32, f64, i32, integer, simd, valueTypes } from './encoder.js';
import type { Code } from './encoder.js';

/** The opcodes of f32, f64, f32x4 and f64x2. */
const realOpcodes: Partial<Record<Primitive, readonly number[]>> = {
  add: [0x92, 0xa0, 0xe4, 0xf0],
  subtract: [0x93, 0xa1, 0xe5, 0xf1],
  multiply: [0x94, 0xa2, 0xe6, 0xf2],
  divide: [0x95, 0xa3, 0xe7, 0xf3],
  negate: [0x8c, 0x9a, 0xe1, 0xed],
  abs: [0x8b, 0x99, 0xe0, 0xec],
  sqrt: [0x91, 0x9f, 0xe3, 0xef],
  floor: [0x8e, 0x9c, 0x68, 0x75],
  equal: [0x5b, 0x61, 0x41, 0x47],
  less: [0x5d, 0x63, 0x43, 0x49],
  lessOrEqual: [0x5f, 0x65, 0x45, 0x4b],
};

/** Instructions for one precision, on scalars or on vectors. */
export class Arithmetic {
  readonly single: boolean;
  readonly lanes: number;

  constructor(
    precision: Precision,
    readonly vector: boolean,
  ) {
    this.single = precision === 'f32';
    this.lanes = vector ? this.pick(4, 2) : 1;
  }

  typeOf(type: ValueType): number {
    if (this.vector) return valueTypes.v128;
    return type === 'real' ? this.pick(valueTypes.f32, valueTypes.f64) : valueTypes.i32;
  }

  bytesOf(type: ValueType): number {
    return type === 'real' ? this.pick(4, 8) : 4;
  }

  load(type: ValueType): number | Code {
    return this.vector ? simd(0x00) : type === 'real' ? this.pick(0x2a, 0x2b) : integer.load;
  }

  store(type: ValueType): number | Code {
    return this.vector ? simd(0x0b) : type === 'real' ? this.pick(0x38, 0x39) : integer.store;
  }

  constant(type: ValueType, number: number): Code {
    if (type === 'real') return this.spread(this.pick(f32, f64)(number));
    return this.vector ? this.fromDouble(type, f64(number)) : i32(number);
  }

  fromDouble(type: ValueType, value: Code): Code {
    if (type === 'real') return this.spread([value, this.pick([0xb6], [])]);
    const whole = [value, 0xfc, 0x02];
    return this.vector ? [i32(0), whole, integer.subtract, simd(0x11)] : whole;
  }

  fromInteger(value: Code): Code {
    return this.spread([value, this.pick(0xb2, 0xb7)]);
  }

  /** The value as doubles: one scalar, or one vector for each pair of lanes. */
  widen(value: Code): Code[] {
    if (!this.single) return [value];
    if (!this.vector) return [[value, 0xbb]];
    const upperHalf = [value, value, simd(0x0d), Array.from({ length: 16 }, (_, byte) => 8 + (byte % 8))];
    return [value, upperHalf].map((half) => [half, simd(0x5f)]);
  }

  /** `type` is that of the last operand. */
  compute(operation: Primitive, type: ValueType, a: Code, b: Code = [], c: Code = []): Code {
    const { vector } = this;
    switch (operation) {
      case 'select':
        return [b, c, a, vector ? simd(0x52) : choose];
      case 'and':
        return [a, b, vector ? simd(0x4e) : integer.and];
      case 'or':
        return [a, b, vector ? simd(0x50) : integer.or];
      case 'not':
        return [a, vector ? simd(0x4d) : integer.isZero];
      case 'minimum':
        return vector ? [a, b, simd(this.pick(0xea, 0xf6))] : [b, a, this.compute('less', type, b, a), choose];
      case 'maximum':
        return vector ? [a, b, simd(this.pick(0xeb, 0xf7))] : [b, a, this.compute('less', type, a, b), choose];
      case 'toReal':
        return this.fromInteger(a);
      case 'toInteger':
        return [a, 0xfc, this.pick(0x00, 0x02)];
      case 'powerOfTwo':
        return this.shift(this.compute('add', 'real', a, this.biasedZero()), true);
      case 'exponent':
        return this.exponent(a);
    }
    if (type !== 'real') {
      return operation === 'negate'
        ? [i32(0), a, integer.subtract]
        : [a, b, integer[operation as keyof typeof integer]];
    }
    const opcode = realOpcodes[operation]![this.pick(0, 1) + (vector ? 2 : 0)];
    return [a, b, vector ? simd(opcode) : opcode];
  }

  private pick<Choice>(single: Choice, double: Choice): Choice {
    return this.single ? single : double;
  }

  private spread(value: Code): Code {
    return this.vector ? [value, simd(this.pick(0x13, 0x14))] : value;
  }

  /** Adding this to a small whole number leaves its biased exponent in the lowest bits. */
  private biasedZero(): Code {
    return this.constant('real', this.pick(2 ** 23 + 127, 2 ** 52 + 1023));
  }

  /** Moves a real's bits by the width of its mantissa. */
  private shift(value: Code, left: boolean): Code {
    if (this.vector) return [value, i32(this.pick(23, 52)), simd(this.pick(0xab, 0xcb) + (left ? 0 : 2))];
    return [value, this.pick([0xbc, i32(23), left ? 0x74 : 0x76, 0xbe], [0xbd, 0x42, 52, left ? 0x86 : 0x88, 0xbf])];
  }

  private exponent(value: Code): Code {
    const [bits, unit] = [this.shift(value, false), this.constant('real', 2 ** this.pick(23, 52))];
    const [toBits, or, toReal] = this.pick([0xbc, 0x72, 0xbe], [0xbd, 0x84, 0xbf]);
    const joined = this.vector ? [bits, unit, simd(0x50)] : [bits, toBits, unit, toBits, or, toReal];
    return this.compute('subtract', 'real', joined, this.biasedZero());
  }
}
