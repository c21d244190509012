import type { Precision } from '../../kernel/expression.js';

// The types and helpers with which generated C begins. It includes no header: immintrin.h alone doubles compile time.

function scalarHelpers(suffix: string): string {
  return `
typedef real reals;
typedef word words;
typedef int mask;
typedef double doubles;
#define spread(x) ((real)(x))
#define choose(condition, a, b) ((condition) ? (a) : (b))
#define lesser(a, b) ((b) < (a) ? (b) : (a))
#define greater(a, b) ((a) < (b) ? (b) : (a))
#define square_root __builtin_sqrt${suffix}
#define round_down __builtin_floor${suffix}
#define widen(x) ((double)(x))
static inline int to_integer(real x) { return x >= 2147483648.0 ? 2147483647 : x >= -2147483648.0 ? (int)x : x < 0 ? -2147483647 - 1 : 0; }`;
}

function vectorHelpers(suffix: string, bytes: number): string {
  const packed = suffix ? 'ps' : 'pd';
  const byLane = (name: string): string =>
    `for (int lane = 0; lane < LANES; lane++) x[lane] = __builtin_${name}${suffix}(x[lane]);`;
  const instruction = (text: string): string => `__asm__("${text} %1, %0" : "=v"(x) : "v"(x));`;
  const rounding = bytes === 64 ? `vrndscale${packed} $9,` : `vround${packed} $9,`;
  const anyLane = {
    64: '__asm__("vptestmd %1, %1, %%k1; kortestw %%k1, %%k1" : "=@ccnz"(found) : "v"(x) : "k1");',
    32: '__asm__("vptest %1, %1" : "=@ccnz"(found) : "x"(x));',
  }[bytes];
  // These instructions give their second operand for NaN and for equal values, as the plain form does.
  const extreme = (name: string, operation: string, takesB: string): string =>
    `static inline reals ${name}(reals a, reals b) { ${
      bytes > 16
        ? `reals x; __asm__("v${operation}${packed} %2, %1, %0" : "=v"(x) : "v"(b), "vm"(a)); return x;`
        : `return choose(${takesB}, b, a);`
    } }`;
  // `put` stores the lanes inside a span, which reaches `behind` cells back from the first lane and `left` cells on.
  const maskedPut = `#define find_lanes(behind, left) const unsigned wanted = ((behind) < 0 ? ~0u << -(behind) : ~0u) & ((left) < LANES ? ~(~0u << (left)) : ~0u)
#define put(pointer, value) __builtin_ia32_storeu${packed}512_mask((void *)(pointer), value, wanted)`;
  const blendedPut = `#define find_lanes(behind, left) const int whole = __builtin_expect((behind) >= 0 && (left) >= LANES, 1)
#define put(pointer, value) do { reals *to = (reals *)(pointer); *to = whole ? (value) : choose(inside, value, *to); } while (0)`;
  return `
typedef real reals __attribute__((vector_size(${bytes}), aligned(4), may_alias));
typedef word words __attribute__((vector_size(${bytes})));
typedef __typeof__((reals){0} < (reals){0}) mask;
typedef double doubles __attribute__((vector_size(8 * LANES)));
#define spread(x) ((real)(x) - (reals){0})
#define choose(condition, a, b) ((reals)(((condition) & (mask)(a)) | (~(condition) & (mask)(b))))
static inline reals square_root(reals x) { ${bytes > 16 ? instruction(`vsqrt${packed}`) : byLane('sqrt')} return x; }
static inline reals round_down(reals x) { ${bytes > 16 ? instruction(rounding) : byLane('floor')} return x; }
static inline int any(mask x) { int found = 0; ${anyLane ?? 'for (int lane = 0; lane < LANES; lane++) found |= x[lane] != 0;'} return found; }
#define widen(x) __builtin_convertvector(x, doubles)
${extreme('lesser', 'min', 'b < a')}
${extreme('greater', 'max', 'a < b')}
${bytes === 64 ? maskedPut : blendedPut}`;
}

/** Vectors wider than 16 bytes are x86's. */
export function prelude(precision: Precision, lanes: number): string {
  const single = precision === 'f32';
  const [mantissa, bias] = single ? [23, 127] : [52, 1023];
  const suffix = single ? 'f' : '';
  return `#define LANES ${lanes}
typedef ${single ? 'float' : 'double'} real;
typedef unsigned ${single ? 'int' : 'long long'} word;
${lanes > 1 ? vectorHelpers(suffix, lanes * (single ? 4 : 8)) : scalarHelpers(suffix)}
typedef union { reals value; words bits; } parts;
static inline reals magnitude(reals x) { parts p = {x}; p.bits &= ~(word)0 >> 1; return p.value; }
static inline reals power_of_two(reals k) { parts p = {k + spread(0x1p${mantissa} + ${bias})}; p.bits <<= ${mantissa}; return p.value; }
static inline reals exponent(reals x) {
  parts p = {x}, unit = {spread(0x1p${mantissa})};
  p.bits = p.bits >> ${mantissa} | unit.bits;
  return p.value - spread(0x1p${mantissa} + ${bias});
}
#define address(slot) (base + (long long)slots[slot])
`;
}
