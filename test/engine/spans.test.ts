import { expect, test } from 'vitest';
import { Schedule } from '../../src/engine/schedule.js';
import { bandOf } from '../../src/engine/spans.js';
import { math, range, Reduction, sum, World } from '../../src/node.js';
import { engineFor, valuesOf } from '../support/engine.js';
import { requireBackend } from '../support/index.js';

const size = [1030, 27, 5];
const components = 8;

/** Adds the cells above and below to a count, on planes too large for the cache. A cell visited twice would show. */
async function counting(backend, threads, total) {
  const world = new World(size, [false, false, true], 'f64');
  const source = world.field({ name: 'source', shape: components });
  const count = world.field({ name: 'count', shape: 'scalar' });
  const fill = (cell) => {
    const [x, y, z] = cell.position;
    const code = math`floor(${x}) + 2000 * floor(${y}) + 100000 * floor(${z})`;
    cell.write(source, Array(components).fill(code));
  };
  const kernel = (cell) => {
    const around = sum([-1, 1].flatMap((step) => cell.read(source, [0, 0, step])));
    cell.write(count, math`${cell.read(count)} + ${around}`);
    if (total) cell.reduce(total, around);
  };
  const systems = [
    { name: 'fill', kind: 'cell', phase: 'initialize', writes: [source], kernel: fill },
    { name: 'count', kind: 'cell', phase: 'collide', reads: [source, count], writes: [count], kernel },
  ];
  const { lowered } = new Schedule(world, systems).sweeps.find((sweep) => sweep.systems[0].name === 'count');
  const engine = await engineFor(world, systems, backend, threads);
  return { engine, count, band: bandOf(world.grid, lowered.program) };
}

test.for([
  ['wasm', 1],
  ['native', 2],
])('a sweep in bands visits every cell once, on %s with %i threads', async ([backend, threads], context) => {
  await requireBackend(context, backend);
  const { engine, count, band } = await counting(backend, threads);
  expect(band).toBeLessThan(size[1] / 2);
  await engine.advance(1);
  const exact = range(size[2]).flatMap((z) => {
    const planes = ((z + 1) % size[2]) + ((z + size[2] - 1) % size[2]);
    return range(size[1]).flatMap((y) => range(size[0]).map((x) => components * (2 * x + 4000 * y + 100000 * planes)));
  });
  const values = await valuesOf(engine, count);
  expect(exact.findIndex((value, cell) => value !== values[cell])).toBe(-1);
});

test('a sweep that sums keeps the order of the cells', async () => {
  expect((await counting('wasm', 1, new Reduction('sum'))).band).toBe(Infinity);
});
