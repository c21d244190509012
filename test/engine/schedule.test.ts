import { describe, expect, test } from 'vitest';
import { Schedule } from '../../src/engine/schedule.js';
import { add, checkScene, math, velocitySets, World } from '../../src/node.js';
import { engineFor, valuesOf } from '../support/engine.js';

function setUp(size = [5, 3], periodic = [true, true]) {
  const world = new World(size, periodic, 'f64');
  const [a, b] = ['a', 'b'].map((name) => world.field({ name, shape: 'scalar' }));
  const passing = world.field({ name: 'passing', shape: 'scalar', lifetime: 'step' });
  const copy = (name, from, to, more = {}, offset = [0, 0]) => ({
    name,
    kind: 'cell',
    phase: 'collide',
    reads: [from],
    writes: [to],
    kernel: (cell) => cell.write(to, add(cell.read(from, offset), 1)),
    ...more,
  });
  const sweeps = (...systems) =>
    new Schedule(world, systems).stages.step.map((stage) => stage.systems.map(({ name }) => name));
  return { world, a, b, passing, copy, sweeps };
}

describe('the order of systems', () => {
  test('puts writers before readers, unless told otherwise', () => {
    const { a, b, passing, copy, sweeps } = setUp();
    expect(sweeps(copy('reader', passing, b), copy('writer', a, passing))).toEqual([['writer', 'reader']]);
    expect(sweeps(copy('writer', b, a), copy('reader', a, passing, { before: ['writer'] }))).toEqual([
      ['reader', 'writer'],
    ]);
  });

  test('names both systems of a cycle, or of two writers in no order', () => {
    const { a, b, copy, sweeps } = setUp();
    expect(() => sweeps(copy('one', a, b), copy('two', b, a))).toThrow(/"two" and "one" form a cycle/);
    expect(() => sweeps(copy('one', a, b), copy('two', a, b))).toThrow(/"one" and "two" both write "b"/);
    expect(() => sweeps(copy('one', a, b), copy('two', a, b, { after: ['on'] }))).toThrow(/Did you mean "one"/);
    expect(() => sweeps(copy('one', a, b, { writes: [] }))).toThrow(/"one" writes "b" without declaring it/);
  });
});

describe('fusion', () => {
  test('keeps what passes within a cell out of memory, and splits where a neighbour is read', () => {
    const { world, a, b, passing, copy, sweeps } = setUp();
    expect(new Schedule(world, [copy('one', a, passing), copy('two', passing, b)]).storedFields).not.toContain(passing);
    const apart = [copy('one', a, passing), copy('two', passing, b, {}, [1, 0])];
    expect(sweeps(...apart)).toEqual([['one'], ['two']]);
    expect(new Schedule(world, apart).storedFields).toContain(passing);
  });

  test('makes one sweep of surface force, collision, recolouring and streaming', async () => {
    const { schedule } = await checkScene('drop-in-shear', { backend: 'js' });
    const sweep = schedule.find(({ systems }) => systems.includes('collision'));
    expect(sweep.systems).toEqual(expect.arrayContaining(['surface-force', 'recolor', 'streaming']));
    expect(sweep.stores).not.toContain('velocity');
  });
});

describe.each(['js', 'wasm'])('halos on %s', (backend) => {
  const numbered = (field) => ({
    name: 'number',
    kind: 'cell',
    phase: 'initialize',
    writes: [field],
    kernel: (cell) => {
      const number = math`floor(${cell.position[0]}) + 10 * floor(${cell.position[1]})`;
      cell.write(field, field.components > 1 ? Array(field.components).fill(number) : number);
    },
  });

  test('wrap periodic faces and mirror the others, also for a field that reads its own neighbours', async () => {
    const { world, a, copy } = setUp([3, 2], [true, false]);
    const engine = await engineFor(world, [numbered(a), copy('shift', a, a, {}, [-2, 1])], backend);
    await engine.advance(1);
    expect(await valuesOf(engine, a)).toEqual([12, 13, 11, 12, 13, 11]);
  });

  test('carry each population one cell a step, in place', async () => {
    const { world } = setUp([5, 3]);
    const set = velocitySets.D2Q9;
    const field = world.field({ name: 'populations', shape: set });
    const stream = {
      name: 'stream',
      kind: 'cell',
      phase: 'stream',
      writes: [field],
      kernel: (cell) => cell.stream(field),
    };
    const engine = await engineFor(world, [numbered(field), stream], backend);
    for (let steps = 1; steps <= 3; steps++) {
      await engine.advance(1);
      const expected = [];
      world.grid.forEachCell((_, [x, y]) =>
        expected.push(...set.map(({ c }) => ((x - steps * c[0] + 15) % 5) + 10 * ((y - steps * c[1] + 15) % 3))),
      );
      expect(await valuesOf(engine, field)).toEqual(expected);
    }
  });
});
