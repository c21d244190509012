import type { Precision, ValueType } from '../../kernel/expression.js';
import { flatten, isComputed } from '../../kernel/program.js';
import type { Place, Program, Statement, Value } from '../../kernel/program.js';
import type { Table } from '../cpu/table.js';
import { indent, nameOf, print } from '../printer.js';
import type { Dialect, Spellings } from '../printer.js';
import { dialectOf, elementType, neutral, pointerTo } from './dialect.js';
import { stencilLookahead, valuesIn } from './lookahead.js';

// A list kernel with one row in each lane of a vector, for x86 from AVX2 on. Scatters and reductions then take the
// lanes one by one, so every sum has the order, and the bits, that it has with one row at a time.

/** With fewer operations on reals than this, a kernel only moves numbers, and lanes do not help. */
const leastArithmetic = 16;

// After a sweep of the grid no list is left in the cache. These are how many rows ahead each kind of access prefetches.
const [columnLead, gatherLead, cellLead] = [128, 256, 32];

const isIndirect = ({ at, component }: Place): boolean => isComputed(at) || isComputed(component);
const isScatter = (statement: Statement): boolean => statement.kind === 'store' && isIndirect(statement.place);

export function gainsFromLanes({ domain, body, types }: Program): boolean {
  const statements = flatten(body);
  const bindingsOf = (scatters: boolean): number[] =>
    statements.flatMap((each) => ('place' in each && isScatter(each) === scatters ? each.place.binding : []));
  const scattered = new Set(bindingsOf(true));
  return (
    domain === 'list' &&
    // A row might otherwise miss what the one before it wrote.
    !bindingsOf(false).some((binding) => scattered.has(binding)) &&
    statements.filter((each) => each.kind === 'compute' && types[each.target] === 'real').length >= leastArithmetic
  );
}

export function rowHelpers(precision: Precision, lanes: number): string {
  const realBytes = precision === 'f32' ? 4 : 8;
  const gather = (type: string, instruction: string, bytes: number): string => {
    const operands = `(%[from],%[at],${bytes}), %[x]`;
    const [text, scratch, clobbered] =
      lanes * bytes === 64
        ? [`kxnorw %%k0, %%k0, %%k1; ${instruction} ${operands}%{%%k1%}`, '', ' : "k1"']
        : [`${instruction} %[all], ${operands}`, ', [all] "+&x"(all)', ''];
    const register = scratch ? 'x' : 'v';
    return `static inline ${type}s gather_${type}(const ${type} *from, ints at) {
  ${type}s x = {0}; ${scratch && `${type}s all = (${type}s)(x == x);`}
  __asm__("${text}" : [x] "+&${register}"(x)${scratch} : [from] "r"(from), [at] "${register}"(at)${clobbered});
  return x;
}
static inline __attribute__((always_inline)) ${type}s fetch_${type}(const ${type} *from, ints at) {
  if (!any(convert(at != at[0], mask))) return from[at[0]] - (${type}s){0};
  __builtin_prefetch(from + at[LANES - 1] + ${gatherLead});
  if (!any(convert(at != at[0] + lane_numbers, mask))) return *(${type}s *)(from + at[0]);
  __builtin_prefetch(from + at[0] + ${gatherLead});
  __builtin_prefetch(from + at[LANES / 2] + ${gatherLead});
  return gather_${type}(from, at);
}`;
  };
  const byIntegers = (name: string, instruction: string): string =>
    `static inline ints ${name}(ints a, ints b) { ints x; __asm__("${instruction} %2, %1, %0" : "=v"(x) : "v"(a), "v"(b)); return x; }`;
  return `typedef int ints __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
#define convert __builtin_convertvector
#define each_lane(count) for (int lane = 0; lane < (count); lane++)
#define by_lane(type, count, value) ({ type x = {0}; each_lane(count) x[lane] = (value); x; })
static const ints lane_numbers = {${Array.from({ length: lanes }, (_, lane) => lane).join(', ')}};
static inline ints choose_int(mask condition, ints a, ints b) { const ints c = convert(condition, ints); return (c & a) | (~c & b); }
${byIntegers('least_int', 'vpminsd')}
${byIntegers('greatest_int', 'vpmaxsd')}
/* The elements from one component to the next; zero if they are not evenly spaced, or too far for a gather. */
static inline int stride_of(const double *origins, int count, int bytes) {
  const double step = count > 1 ? origins[1] - origins[0] : 0;
  for (int each = 2; each < count; each++) if (origins[each] != origins[0] + each * step) return 0;
  return step > 0 && step * count < 0x1p31 ? step / bytes : 0;
}
static inline ints to_integer(reals x) {
  const reals bounded = choose(x == x, choose(x < spread(-0x1p31), spread(-0x1p31), x), spread(0));
  return choose_int(x >= spread(0x1p31), 2147483647 - (ints){0}, convert(bounded, ints));
}
${gather('real', precision === 'f32' ? 'vgatherdps' : 'vgatherdpd', realBytes)}
${gather('int', 'vpgatherdd', 4)}
`;
}

const typeNames: Record<ValueType, string> = { real: 'reals', integer: 'ints', boolean: 'mask' };
const inLane = (value: Value): string => `${nameOf(value)}[lane]`;

const integerSpellings: Spellings = {
  minimum: (a, b) => `least_int(${a}, ${b})`,
  maximum: (a, b) => `greatest_int(${a}, ${b})`,
  select: (a, b, c) => `choose_int(${a}, ${b}, ${c})`,
};

/** `active` names the mask of the lanes that count. */
function laneDialect(program: Program, table: Table, active: string, stencils?: ReadonlySet<number>): Dialect {
  const plain = dialectOf(program, table);
  const widen = (type: ValueType, text: string): string => (type === 'integer' ? `${text} - (ints){0}` : text);
  const dialect: Dialect = {
    ...plain,
    declare: (type, name, value, mutable) => `${mutable ? '' : 'const '}${typeNames[type]} ${name} = ${value};`,
    constant: (type, number) => widen(type, plain.constant(type, number)),
    argument: (type, slot) => widen(type, plain.argument(type, slot)),
    index: '(int)i + lane_numbers',
    compute(operation, type, [a, b, c]) {
      if (operation === 'toReal') return `convert(${a}, reals)`;
      const text = plain.compute(operation, type, [a, b, c]);
      if (type === 'boolean') return `convert(${text}, mask)`;
      return (type === 'integer' && integerSpellings[operation]?.(a, b, c)) || text;
    },
    load(place) {
      const type = elementType(program, place.binding);
      const single = `*(${pointerTo(program, table, place, inLane, 'i + lane')})`;
      const slot = table.slotOf(place);
      const read = (at: string): string =>
        `${stencils?.has(place.binding) ? 'gather' : 'fetch'}_${type}(p${slot}, ${at})`;
      if (isComputed(place.at) && isComputed(place.component)) {
        const at = `${nameOf(place.at.value)} + stride${slot} * ${nameOf(place.component.value)}`;
        return `stride${slot} ? ${read(at)} : by_lane(${type}s, LANES, ${single})`;
      }
      if (isComputed(place.at)) return read(nameOf(place.at.value));
      return `whole ? *(${type}s *)(${pointerTo(program, table, place)}) : by_lane(${type}s, rows, ${single})`;
    },
    store(place, value) {
      const [type, to] = [elementType(program, place.binding), pointerTo(program, table, place)];
      return `{ const ${type}s y = ${value}; if (whole) *(${type}s *)(${to}) = y; else each_lane(rows) (${to})[lane] = y[lane]; }`;
    },
    loop({ counter, count, state, body }) {
      const [turn, going] = [nameOf(counter), `going${counter}`];
      const { types } = program;
      return [
        ...state.map(({ variable, initial }) =>
          dialect.declare(types[variable], nameOf(variable), nameOf(initial), true),
        ),
        `for (ints ${turn} = {0};; ${turn} += 1) {`,
        ...indent([
          `const mask ${going} = ${active} & convert(${turn} < ${nameOf(count)}, mask);`,
          `if (!any(${going})) break;`,
          ...print(program, body, laneDialect(program, table, going)),
          ...state.map(({ variable, next }) => {
            const value = dialect.compute('select', types[variable], [going, nameOf(next), nameOf(variable)]);
            return dialect.declare(types[variable], `next${variable}`, value);
          }),
          ...state.map(({ variable }) => `${nameOf(variable)} = next${variable};`),
        ]),
        '}',
      ];
    },
  };
  return dialect;
}

/** The kernel from its constants to the end of its loop. It leaves reduction k in `rk`. */
export function rowsInLanes(program: Program, table: Table): string[] {
  const lookahead = stencilLookahead(program);
  const dialect = laneDialect(program, table, 'inside', lookahead?.bindings);
  const columns = new Set(
    program.body.flatMap((each) => ('place' in each && !isIndirect(each.place) ? table.slotOf(each.place) : [])),
  );
  const strides = new Set(
    flatten(program.body).flatMap((each) => {
      if (each.kind !== 'load' || !isComputed(each.place.component)) return [];
      const [slot, { components }] = [table.slotOf(each.place), program.bindings[each.place.binding]];
      return `const int stride${slot} = stride_of(slots + ${slot}, ${components}, sizeof *p${slot});`;
    }),
  );
  const indices = new Set(program.body.flatMap((each) => (each.kind === 'store' ? valuesIn(each.place) : [])));
  const serial = program.body.flatMap((statement) => {
    if (statement.kind === 'store' && isScatter(statement)) {
      const { place, value, accumulate } = statement;
      return `*(${pointerTo(program, table, place, (index) => `at${index}`)}) ${accumulate ? '+=' : '='} ${inLane(value)};`;
    }
    if (statement.kind !== 'reduce') return [];
    const [kind, total, value] = [program.reductions[statement.slot], `r${statement.slot}`, inLane(statement.value)];
    if (kind === 'sum') return `${total} += ${value};`;
    return `${total} = ${value} ${kind === 'minimum' ? '<' : '>'} ${total} ? ${value} : ${total};`;
  });
  const together = program.body.filter((statement) => statement.kind !== 'reduce' && !isScatter(statement));
  return [
    ...print(program, program.preamble, dialect),
    ...strides,
    ...program.reductions.map((kind, slot) => `${kind === 'sum' ? 'double' : 'real'} r${slot} = ${neutral[kind]};`),
    `for (long long i = first - ${lookahead ? cellLead : 0}; i < last; i += LANES) {`,
    ...indent([
      ...[...columns].map((slot) => `__builtin_prefetch(p${slot} + i + ${columnLead});`),
      ...(lookahead
        ? [
            `const long long ahead = i + ${cellLead};`,
            'if (ahead + LANES <= last) {',
            ...indent([
              'const long long i = ahead, whole = 1, rows = LANES;',
              ...print(program, lookahead.statements, dialect),
              'each_lane(LANES) {',
              ...indent(
                lookahead.places.map((place) => `__builtin_prefetch(${pointerTo(program, table, place, inLane)});`),
              ),
              '}',
            ]),
            '}',
            'if (i < first) continue;',
          ]
        : []),
      'const int whole = __builtin_expect(i + LANES <= last, 1), rows = whole ? LANES : last - i;',
      'const mask inside = convert(lane_numbers < rows, mask);',
      ...print(program, together, dialect),
      ...(serial.length
        ? [
            'each_lane(rows) {',
            ...indent([...[...indices].map((index) => `const int at${index} = ${inLane(index)};`), ...serial]),
            '}',
          ]
        : []),
    ]),
    '}',
  ];
}
