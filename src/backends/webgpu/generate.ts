import type { Primitive, ReductionKind, ValueType } from '../../kernel/expression.js';
import { isComputed } from '../../kernel/program.js';
import type { Place, Program } from '../../kernel/program.js';
import { spanSize } from '../backend.js';
import { argumentSlot, spansSlot, Table } from '../cpu/table.js';
import { finiteNeutrals } from '../gpu.js';
import { indent, infixSymbols, nameOf, print } from '../printer.js';
import type { Dialect } from '../printer.js';

export const workgroupSize = 64;
/** Spans are cut into pieces of at most this many cells, one for each thread: a cache line. */
export const pieceCells = 16;

/** A kernel's 32-bit words: the CPU back ends' table, with addresses in words, and two more. */
export function wordsOf(table: Table): { threads: number; partials: number; count: number } {
  return { threads: table.size, partials: table.size + 1, count: table.size + 2 };
}

const typeNames: Record<ValueType, string> = { real: 'f32', integer: 'i32', boolean: 'bool' };

const spellings: Partial<Record<Primitive, (a: string, b: string, c: string) => string>> = {
  negate: (a) => `-${a}`,
  minimum: (a, b) => `select(${a}, ${b}, ${b} < ${a})`,
  maximum: (a, b) => `select(${a}, ${b}, ${a} < ${b})`,
  sqrt: (a) => `sqrt(${a})`,
  abs: (a) => `abs(${a})`,
  floor: (a) => `floor(${a})`,
  powerOfTwo: (a) => `bitcast<f32>((i32(${a}) + 127) << 23)`,
  exponent: (a) => `f32((bitcast<i32>(${a}) >> 23) - 127)`,
  and: (a, b) => `${a} & ${b}`,
  or: (a, b) => `${a} | ${b}`,
  not: (a) => `!${a}`,
  select: (a, b, c) => `select(${c}, ${b}, ${a})`,
  toReal: (a) => `f32(${a})`,
  toInteger: (a) => `i32(${a})`,
};

/** WGSL has atomic sums of integers only. */
const addReal = [
  'fn addReal(at: i32, value: f32) {',
  '  var seen = atomicLoad(&memory[at]);',
  '  loop {',
  '    let swap = atomicCompareExchangeWeak(&memory[at], seen, bitcast<i32>(bitcast<f32>(seen) + value));',
  '    if (swap.exchanged) { return; }',
  '    seen = swap.old_value;',
  '  }',
  '}',
];

const bindingsOf = (element: string, words: number): string[] => [
  `@group(0) @binding(0) var<storage, read_write> memory: array<${element}>;`,
  `@group(0) @binding(1) var<uniform> table: array<vec4<i32>, ${Math.ceil(words / 4)}>;`,
];

const word = (slot: number): string => `table[${slot >> 2}][${slot & 3}]`;
const decode = (type: ValueType, bits: string): string =>
  type === 'real' ? `bitcast<f32>(${bits})` : type === 'boolean' ? `${bits} != 0` : bits;
const fold = (kind: ReductionKind, a: string, b: string): string =>
  kind === 'sum' ? `${a} + ${b}` : spellings[kind]!(a, b, '');

/** Folds each reduction's partial results into one. Its table: where they are, how many each has, then where each goes. */
export function generateFold(kinds: readonly ReductionKind[]): string {
  const folds = kinds.flatMap((kind, slot) => [
    `var r${slot}: f32 = ${finiteNeutrals[kind]};`,
    `for (var other = 0; other < ${word(1)}; other++) {`,
    `  let part = bitcast<f32>(memory[${word(0)} + ${slot} * ${word(1)} + other]);`,
    `  r${slot} = ${fold(kind, `r${slot}`, 'part')};`,
    '}',
    `memory[${word(2 + slot)}] = bitcast<i32>(r${slot});`,
  ]);
  return [
    ...bindingsOf('i32', 2 + kinds.length),
    '@compute @workgroup_size(1)',
    'fn fold() {',
    ...indent(folds),
    '}',
  ].join('\n');
}

/** One thread for each cell or row. All fields lie in one buffer, so their number meets no limit on bindings. */
export function generateWgsl(program: Program): string {
  const { bindings, reductions, ordered } = program;
  const table = new Table(program);
  const words = wordsOf(table);
  const read = (at: string): string => (ordered ? `atomicLoad(&memory[${at}])` : `memory[${at}]`);
  const write = (at: string, value: string): string =>
    ordered ? `atomicStore(&memory[${at}], bitcast<i32>(${value}));` : `memory[${at}] = bitcast<i32>(${value});`;
  const address = (place: Place): string => {
    const { component, at } = place;
    const slot = table.slotOf(place);
    const start = isComputed(component) ? `wordAt(${slot} + ${nameOf(component.value)})` : word(slot);
    return `${start} + ${isComputed(at) ? nameOf(at.value) : 'i'}`;
  };
  const dialect: Dialect = {
    declare: (type, name, value, mutable) => `${mutable ? 'var' : 'let'} ${name}: ${typeNames[type]} = ${value};`,
    constant: (type, number) =>
      type === 'real' ? number.toExponential() : String(type === 'boolean' ? Boolean(number) : number),
    argument: (type, slot) => decode(type, word(argumentSlot(slot))),
    coordinate: (axis) => `f32(${read(`piece + ${2 + axis}`)}${axis ? '' : ' + along'})`,
    index: 'i',
    compute: (operation, _, [a, b, c]) => spellings[operation]?.(a, b, c) ?? `${a} ${infixSymbols[operation]} ${b}`,
    load: (place) => decode(bindings[place.binding].type, read(address(place))),
    store: (place, value) => write(address(place), value),
    accumulate: (place, value) =>
      bindings[place.binding].type === 'real'
        ? `addReal(${address(place)}, ${value});`
        : `atomicAdd(&memory[${address(place)}], ${value});`,
    reduce: (slot, value) => `r${slot} = ${fold(reductions[slot], `r${slot}`, value)};`,
  };

  const findCell = [
    `let piece = ${word(spansSlot)} + ${spanSize} * (thread / ${pieceCells});`,
    `let along = thread % ${pieceCells};`,
    `let i = ${read('piece')} + along;`,
    `if (i >= ${read('piece + 1')}) { continue; }`,
  ];
  const foldWorkgroup = reductions.flatMap((kind, slot) => [
    'workgroupBarrier();',
    `lanes[lane] = r${slot};`,
    'workgroupBarrier();',
    'if (lane == 0) {',
    `  for (var other = 1; other < ${workgroupSize}; other++) { r${slot} = ${fold(kind, `r${slot}`, 'lanes[other]')}; }`,
    `  ${write(`${word(words.partials)} + i32(${slot} * groups.x + group.x)`, `r${slot}`)}`,
    '}',
  ]);
  return [
    ...bindingsOf(ordered ? 'atomic<i32>' : 'i32', words.count),
    ...(reductions.length ? [`var<workgroup> lanes: array<f32, ${workgroupSize}>;`] : []),
    'fn wordAt(slot: i32) -> i32 { return table[slot >> 2][slot & 3]; }',
    ...(ordered ? addReal : []),
    `@compute @workgroup_size(${workgroupSize})`,
    'fn sweep(@builtin(workgroup_id) group: vec3<u32>, @builtin(num_workgroups) groups: vec3<u32>,',
    '    @builtin(local_invocation_index) lane: u32) {',
    ...indent([
      ...print(program, program.preamble, dialect),
      ...reductions.map((kind, slot) => `var r${slot}: f32 = ${finiteNeutrals[kind]};`),
      `let stride = i32(groups.x * ${workgroupSize});`,
      `for (var thread = i32(group.x * ${workgroupSize} + lane); thread < ${word(words.threads)}; thread += stride) {`,
      ...indent([
        ...(program.domain === 'cells' ? findCell : ['let i = thread;']),
        ...print(program, program.body, dialect),
      ]),
      '}',
      ...foldWorkgroup,
    ]),
    '}',
  ].join('\n');
}
