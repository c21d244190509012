import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applyFunction } from '../../src/kernel/formula.js';
import { add, math, multiply, Parameter, rarely, Reduction, repeat, select, World } from '../../src/node.js';
import { engineFor, valuesOf } from '../support/engine.js';
import { requireBackend } from '../support/index.js';

const backends = ['js', 'wasm', 'native'];
const cases = backends.flatMap((backend) => ['f32', 'f64'].map((precision) => ({ backend, precision })));

/** The values of `compute` in each cell of a periodic grid with solids here and there, which holds smooth input. */
async function sweep(backend, precision, count, compute) {
  const world = new World([37, 5], [true, true], precision);
  const input = world.field({ name: 'input', shape: 'scalar' });
  const output = world.field({ name: 'output', shape: count });
  const systems = [
    {
      name: 'solids',
      kind: 'host',
      phase: 'layout',
      run: () => world.grid.label(new Uint16Array(world.grid.length).map((_, index) => Number(index % 23 === 0))),
    },
    {
      name: 'input',
      kind: 'cell',
      phase: 'initialize',
      everywhere: true,
      writes: [input],
      kernel: (cell) => cell.write(input, math`${cell.position[0]} / 7 - ${cell.position[1]} * 0.9`),
    },
    {
      name: 'output',
      kind: 'cell',
      phase: 'collide',
      reads: [input],
      writes: [output],
      kernel: (cell) => cell.write(output, compute(cell, input)),
    },
  ];
  const engine = await engineFor(world, systems, backend);
  await engine.advance(4);
  return { input: await valuesOf(engine, input), output: await valuesOf(engine, output), grid: world.grid };
}

describe.each(cases)('$backend in $precision', ({ backend, precision }) => {
  test('has accurate elementary functions, and leaves closed cells alone', async (context) => {
    await requireBackend(context, backend);
    const functions = {
      exp: Math.exp,
      sin: Math.sin,
      cos: Math.cos,
      tanh: Math.tanh,
      atan: Math.atan,
      floor: Math.floor,
    };
    const exact = [...Object.values(functions), (x) => Math.log(Math.abs(x) + 0.01), (x) => Math.abs(x) ** 1.7];
    const { input, output, grid } = await sweep(backend, precision, exact.length, (cell, field) => {
      const x = cell.read(field);
      return [
        ...Object.keys(functions).map((name) => applyFunction(name, [x])),
        math`log(abs(${x}) + 0.01)`,
        math`abs(${x})^1.7`,
      ];
    });
    let cell = 0;
    grid.forEachCell((index) => {
      exact.forEach((compute, each) => {
        const expected = grid.isOpen(index) ? compute(input[cell]) : 0;
        expect(Math.abs(output[cell * exact.length + each] - expected)).toBeLessThanOrEqual(
          (precision === 'f32' ? 1e-6 : 2e-15) * Math.max(1, Math.abs(expected)),
        );
      });
      cell++;
    });
  });

  test('runs lists with loops, gathers, accumulation and reductions', async (context) => {
    await requireBackend(context, backend);
    const world = new World([2, 2], [false, false], precision);
    const [list, bins] = [world.createList('numbers'), world.createList('bins')];
    const triangular = world.field({ name: 'triangular', shape: 'scalar' }, list);
    const counts = world.field({ name: 'counts', shape: 'scalar' }, bins);
    const [total, least, most] = [new Reduction(), new Reduction('minimum'), new Reduction('maximum')];
    const engine = await engineFor(
      world,
      [
        {
          name: 'size',
          kind: 'host',
          phase: 'layout',
          run: async (host) => void (await Promise.all([host.resize(list, 300), host.resize(bins, 3)])),
        },
        {
          name: 'sum up',
          kind: 'list',
          phase: 'collide',
          over: list,
          writes: [triangular],
          adds: [counts],
          kernel(row) {
            row.write(triangular, repeat(row.index, [0], (counter, [sum]) => [add(sum, add(counter, 1))])[0]);
            row.accumulate(counts, math`${row.index} % 3`, 1);
          },
        },
        {
          name: 'differences',
          kind: 'list',
          phase: 'stream',
          over: list,
          reads: [triangular],
          kernel(row) {
            const difference = math`${row.gather(triangular, add(row.index, 1))} - ${row.read(triangular)}`;
            for (const target of [total, least, most]) row.reduce(target, difference);
          },
        },
      ],
      backend,
      2,
    );
    await engine.advance(1);
    expect([...(await engine.host.read(counts))[0]]).toEqual([100, 100, 100]);
    expect([total.value, least.value, most.value]).toEqual([(299 * 300) / 2, 0, 299]);
  });
});

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 5, depthSize: 'large' },
    fc.oneof(
      fc.double({ min: -3, max: 3, noNaN: true }).map((value) => ({ number: Math.round(value * 100) / 100 })),
      fc.tuple(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -2, max: 2 })).map((offset) => ({ offset })),
      fc.constant({ parameter: true }),
    ),
    fc.record({
      name: fc.constantFrom('abs', 'floor', 'tanh', 'sin', 'sign', '!'),
      operands: fc.tuple(tie('formula')),
    }),
    fc.record({
      name: fc.constantFrom('+', '-', '*', 'min', 'max', '<', '>=', '==', '&&', '||', 'atan2'),
      operands: fc.tuple(tie('formula'), tie('formula')),
    }),
    fc.record({
      name: fc.constantFrom('select', 'clamp'),
      operands: fc.tuple(tie('formula'), tie('formula'), tie('formula')),
    }),
  ),
}));

test.for(cases.filter(({ backend }) => backend !== 'js'))(
  'random kernels give the bits of js on $backend in $precision',
  async ({ backend, precision }, context) => {
    await requireBackend(context, backend);
    const formulas = fc.sample(formula, { seed: 2024, numRuns: 40 });
    const compute = (cell, field) => {
      const parameter = new Parameter(0.37);
      const trace = (node) =>
        node.name
          ? applyFunction(node.name, node.operands.map(trace))
          : node.offset
            ? cell.read(field, node.offset)
            : (node.number ?? parameter);
      const rare = rarely(math`${cell.read(field)} > 1.5`);
      return formulas.map((each, index) =>
        multiply(index % 4 ? trace(each) : select(rare, trace(each), 1), cell.read(field)),
      );
    };
    const [expected, found] = [
      await sweep('js', precision, formulas.length, compute),
      await sweep(backend, precision, formulas.length, compute),
    ];
    expect(new Set(expected.output).size).toBeGreaterThan(1000);
    expect(found.output.map((value) => value + 0)).toEqual(expected.output.map((value) => value + 0));
  },
);

test('wasm reads the neighbours behind the first array of the arena', async () => {
  const world = new World([40, 40, 3], [true, true, true], 'f32');
  const [height, below] = ['height', 'below'].map((name) => world.field({ name, shape: 'scalar' }));
  const engine = await engineFor(world, [
    {
      name: 'height',
      kind: 'cell',
      phase: 'initialize',
      writes: [height],
      kernel: (cell) => cell.write(height, cell.position[2]),
    },
    {
      name: 'below',
      kind: 'cell',
      phase: 'refresh',
      reads: [height],
      writes: [below],
      kernel: (cell) => cell.write(below, cell.read(height, [0, 0, -1])),
    },
  ]);
  expect([...new Set(await valuesOf(engine, below))]).toEqual([2.5, 0.5, 1.5]);
});

test.for(cases)('a rare condition with a sign selects alike on $backend in $precision', async (each, context) => {
  await requireBackend(context, each.backend);
  const compute = (mark) => (cell, field) => {
    const [own, next] = [cell.read(field), cell.read(field, [1, 0])];
    return [math`${mark(math`${next} > 3 && ${own} > 2.5`, math`${own} > 2`)} ? exp(${next}) * log(${own}) : 7`];
  };
  const [expected, found] = [
    await sweep(
      'js',
      each.precision,
      1,
      compute((condition) => condition),
    ),
    await sweep(each.backend, each.precision, 1, compute(rarely)),
  ];
  expect(expected.output.filter((value) => value > 7).length).toBeGreaterThan(10);
  expect(found.output).toEqual(expected.output);
});
