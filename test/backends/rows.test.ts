import { expect, test } from 'vitest';
import { gainsFromLanes } from '../../src/backends/native/rows.js';
import { Schedule } from '../../src/engine/schedule.js';
import { add, math, range, Reduction, repeat, select, sum, toInteger, World } from '../../src/node.js';
import { engineFor } from '../support/engine.js';
import { requireBackend } from '../support/index.js';

/** One kernel with all that a row can do, on a list that ends inside a vector. */
async function outcome(backend, precision, threads) {
  const world = new World([2, 2], [false, false], precision);
  const [list, bins] = [world.createList('rows'), world.createList('bins')];
  const input = world.field({ name: 'input', shape: 3 }, list);
  const output = world.field({ name: 'output', shape: 4 }, list);
  const whole = world.field({ name: 'whole', shape: 2, type: 'integer' }, list);
  const counts = world.field({ name: 'counts', shape: 'scalar' }, bins);
  const reductions = ['sum', 'minimum', 'maximum'].map((kind) => new Reduction(kind));
  const fill = async (host) => {
    await host.resize(list, 1003);
    await host.resize(bins, 9);
    for (const [component, values] of (await host.write(input)).entries())
      values.set(range(values.length).map((row) => 5 * Math.sin(row * row + component)));
  };
  const kernel = (row) => {
    const [a, b, c] = row.read(input);
    const far = toInteger(math`500 + 120 * ${a}`);
    const taps = range(5).map((tap) => row.gather(input, add(far, 7 * tap))[0]);
    const [nested, turns] = repeat(b, [c, toInteger(0)], (turn, [total, count]) => [
      repeat(add(turn, a), [total], (inner, [x]) => [
        math`0.7 * ${x} + ${row.gatherComponent(input, add(row.index, inner), turn)}`,
      ])[0],
      add(count, 2),
    ]);
    const alike = math`${row.gather(input, math`${row.index} / 40`)[1]} * ${row.gather(input, add(row.index, 1))[2]}`;
    row.write(output, [sum(taps), nested, alike, math`tanh(${a}) * sqrt(abs(${b}))`]);
    row.write(whole, [select(math`${a} < ${b} && ${far} > 300`, turns, far), math`${c}^3 * 1e8`]);
    for (const tap of range(4)) row.accumulate(counts, math`abs(${b}) + ${tap}`, math`${c} / ${tap + 3}`);
    for (const target of reductions) row.reduce(target, nested);
  };
  const access = { over: list, reads: [input], writes: [output, whole], adds: [counts] };
  const systems = [
    { name: 'fill', kind: 'host', phase: 'layout', writes: [input], run: fill },
    { name: 'work', kind: 'list', phase: 'collide', ...access, kernel },
  ];
  expect(new Schedule(world, systems).sweeps.map(({ lowered }) => gainsFromLanes(lowered.program))).toEqual([true]);
  const engine = await engineFor(world, systems, backend, threads);
  await engine.advance(1);
  const arrays = await Promise.all([output, whole, counts].map((field) => engine.host.read(field)));
  return [...arrays.flat().map((values) => [...values]), reductions.map(({ value }) => value)];
}

test.for(['f32', 'f64'])(
  'rows in vector lanes give the bits of one row at a time, in %s',
  async (precision, context) => {
    await requireBackend(context, 'native');
    const expected = await outcome('wasm', precision, 1);
    expect(new Set(expected[1]).size).toBeGreaterThan(900);
    expect(await outcome('native', precision, 2)).toEqual(expected);
  },
);
