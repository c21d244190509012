import type { ReductionKind } from '../../kernel/expression.js';
import { isComputed } from '../../kernel/program.js';
import type { Program } from '../../kernel/program.js';
import { finiteNeutrals } from '../gpu.js';
import { indent, infixSymbols, javaScriptSpellings, nameOf, print } from '../printer.js';
import type { Dialect, Spellings } from '../printer.js';
import type { Layout } from './modes.js';
import type { Plan } from './plan.js';

// Every array is read as `name[component][0][element]`. gpu.js turns that into a flat index in whole numbers, so the
// generated code never divides one, and an element beyond the first row of a folded array is still found.
// Calls stay out of the brackets, where gpu.js gets their types wrong.

/** The function that gpu.js compiles. `n` is the thread's element and `c` its component. */
export function kernelSource(inputs: readonly string[], lines: readonly string[]): string {
  const thread = [
    'const column = this.thread.x;',
    'const line = this.thread.y;',
    'const width = this.output.x;',
    'const n = column + line * width;',
    'const c = this.thread.z;',
  ];
  return [`function (${inputs.join(', ')}) {`, ...indent([...thread, ...lines]), '}'].join('\n');
}

/** gpu.js writes a whole number from 1e21 on as "1e+21.0". */
function literal(number: number): string {
  if (Math.abs(number) >= 1e21) return `(${literal(number / 2 ** 60)} * ${2 ** 60})`;
  return number < 0 ? `(${number})` : String(number);
}

const spellings: Spellings = {
  ...javaScriptSpellings,
  powerOfTwo: (a) => `Math.pow(2, ${a})`,
  exponent: (a) => `Math.floor(Math.log2(${a}))`,
  // Alone, gpu.js takes these two for numbers.
  lessOrEqual: (a, b) => `${a} <= ${b} && true`,
  equal: (a, b) => `${a} == ${b} && true`,
  toInteger: (a) => `Math.abs(${a}) >= 0 ? Math.trunc(${a}) : 0`,
};

/** The loaded bindings that each input array holds. Those beyond the mode's limit are stacked into the last. */
export function inputsOf({ loaded }: Plan, { inputs }: Layout): number[][] {
  // One input is kept for the list of cells.
  const last = inputs - 2;
  const single = loaded.slice(0, last).map((binding) => [binding]);
  return loaded.length > last ? [...single, loaded.slice(last)] : single;
}

/** For each cell or row, its plan's outputs: a thread computes the whole program and returns `lanes` of them. */
export function evaluationSource(program: Program, plan: Plan, layout: Layout): string {
  const { lanes } = layout;
  const inputs = inputsOf(plan, layout);
  const dialect: Dialect = {
    declare: (_, name, value, mutable) => `${mutable ? 'let' : 'const'} ${name} = ${value};`,
    constant: (type, number) => (type === 'boolean' ? String(Boolean(number)) : literal(number)),
    argument: (type, slot) => `a${slot}${type === 'boolean' ? ' > 0' : ''}`,
    coordinate: (axis) => `cells[${axis + 1}][0][row]`,
    index: 'i',
    compute: (operation, _, [a, b, c]) => spellings[operation]?.(a, b, c) ?? `${a} ${infixSymbols[operation]} ${b}`,
    load({ binding, component, at }) {
      const input = inputs.findIndex((held) => held.includes(binding));
      const below = inputs[input].slice(0, inputs[input].indexOf(binding));
      const first = below.reduce((total, other) => total + program.bindings[other].components, 0);
      const steps = (isComputed(at) ? [] : at).map((step, axis) =>
        step ? ` ${step < 0 ? '-' : '+'} stride${axis} * ${Math.abs(step)}` : '',
      );
      const slice = isComputed(component) ? `${nameOf(component.value)} + ${first}` : first + component;
      return `f${input}[${slice}][0][${isComputed(at) ? nameOf(at.value) : `i${steps.join('')}`}]`;
    },
    store: () => '',
    reduce: () => '',
  };
  const onCells = program.domain === 'cells';
  const body = program.body.filter(({ kind }) => kind !== 'store' && kind !== 'reduce');
  const results = Array.from({ length: lanes }, (_, lane) => `out${lane}`);
  return kernelSource(
    [
      ...inputs.map((_, input) => `f${input}`),
      'size',
      ...(onCells ? ['cells', 'stride0', 'stride1', 'stride2'] : []),
      ...Array.from({ length: program.argumentCount }, (_, slot) => `a${slot}`),
    ],
    [
      'const row = Math.min(n, size - 1);',
      `const i = ${onCells ? 'cells[0][0][row]' : 'row'};`,
      ...print(program, [...program.preamble, ...body], dialect),
      ...results.map((name) => `let ${name} = row;`),
      ...plan.outputs.map(
        (value, output) =>
          `out${output % lanes} = c == ${Math.floor(output / lanes)} ? ${nameOf(value)} : out${output % lanes};`,
      ),
      `return ${lanes > 1 ? `[${results.join(', ')}]` : 'out0'};`,
    ],
  );
}

/** Sets `value` to one output of one row of `listed`, which `evaluationSource` made. */
const pick = ({ lanes }: Layout): string[] =>
  lanes === 1
    ? ['const value = listed[output][0][row];']
    : [
        'const group = Math.floor(output * 0.25);',
        'const lane = output - group * 4;',
        'const four = listed[group][0][row];',
        'const value = lane < 1 ? four[0] : lane < 2 ? four[1] : lane < 3 ? four[2] : four[3];',
      ];

export const copySource = kernelSource(['values'], ['return values[c][0][n];']);

/** `moves` holds, for each component, the one that it comes from and how far. */
export const shiftSource = kernelSource(
  ['old', 'moves', 'size'],
  [
    'const from = moves[0][0][c];',
    'const at = Math.max(0, Math.min(n + moves[1][0][c], size - 1));',
    'return old[from][0][at];',
  ],
);

export const stackSource = kernelSource(
  ['lower', 'lowerLength', 'upper', 'upperLength', 'split'],
  [
    'const at = Math.min(n, (c < split ? lowerLength : upperLength) - 1);',
    'if (c < split) return lower[c][0][at];',
    'return upper[c - split][0][at];',
  ],
);

/** A field after each element has written its own place. `rows` gives each cell's row, or −1. */
export const placementSource = (layout: Layout, onCells: boolean): string =>
  kernelSource(
    ['old', 'listed', 'first', 'size', ...(onCells ? ['rows'] : [])],
    [
      'const at = Math.min(n, size - 1);',
      `const row = ${onCells ? 'rows[0][0][at]' : 'n == at ? n : -1'};`,
      'if (row < 0) return old[c][0][n];',
      'const output = first + c;',
      ...pick(layout),
      'return value;',
    ],
  );

/** A field after scatters: each element follows its chain of `links` (row, output, whether it adds, next link). */
export const gatherSource = (layout: Layout): string =>
  kernelSource(
    ['old', 'listed', 'heads', 'links'],
    [
      'let total = old[c][0][n];',
      'let link = heads[c][0][n];',
      'while (link >= 0) {',
      ...indent([
        'const row = links[0][0][link];',
        'const output = links[1][0][link];',
        ...pick(layout),
        'total = links[2][0][link] > 0 ? total + value : value;',
        'link = links[3][0][link];',
      ]),
      '}',
      'return total;',
    ],
  );

/** Partial reductions, one component for each: a thread takes every `threads`th row. */
export const reductionSource = (layout: Layout, kinds: readonly ReductionKind[]): string =>
  kernelSource(
    ['listed', 'first', 'size', 'threads'],
    [
      'const output = first + c;',
      ...Object.entries(finiteNeutrals).map(([kind, neutral]) => `let ${kind} = ${literal(neutral)};`),
      'let row = n;',
      'while (row < size) {',
      ...indent([
        ...pick(layout),
        'sum = sum + value;',
        'minimum = value < minimum ? value : minimum;',
        'maximum = maximum < value ? value : maximum;',
        'row = row + threads;',
      ]),
      '}',
      ...kinds.flatMap((kind, slot) => (kind === 'sum' ? [] : `if (c == ${slot}) return ${kind};`)),
      'return sum;',
    ],
  );
