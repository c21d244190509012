import { describe, expect, test } from 'vitest';
import { definePlugin, range } from '../../src/node.js';
import { ImmersedBoundary } from '../../systems/ibm/index.js';
import { largest, start } from '../support/index.js';

function seeded(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** Points with forces in a resting fluid, and a grid field of random vectors to interpolate. */
async function cloud(kernel, domain, options = {}, extra = {}) {
  let fields;
  const plugin = definePlugin({
    setup(context) {
      const { world } = context;
      const list = world.createList('points');
      const [position, force, velocity] = ['position', 'force', 'velocity'].map((name) =>
        world.field({ name, shape: 'vector' }, list),
      );
      const [spread, flow] = ['spread', 'flow'].map((name) => world.field({ name, shape: 'vector' }));
      const coupling = new ImmersedBoundary(context, 'cloud', position, kernel);
      context.addSystem(
        ...coupling.spreading([[force, spread]]),
        coupling.interpolation(velocity, flow),
        coupling.advection(velocity),
      );
      fields = { list, position, force, velocity, spread, flow };
    },
  });
  const fluids = { water: { density: 1, viscosity: 0.1 } };
  const scene = { units: 'lattice', precision: 'f64', domain, fluids, run: { steps: 1 }, ...extra };
  const simulation = await start(scene, { plugins: [plugin], ...options });
  const { host } = simulation.engine;
  const { grid } = simulation.world;
  const random = seeded(7);
  const read = async (name) => (await host.read(fields[name])).map((values) => [...values]);
  const setFlow = async (value) =>
    (await host.write(fields.flow)).forEach((values, axis) =>
      grid.forEachCell((index, coordinates) => (values[index] = value(axis, coordinates))),
    );
  const scatter = async (count, from, to) => {
    await host.resize(fields.list, count);
    for (const values of await host.write(fields.force)) values.set(range(count).map(() => random() - 0.4));
    (await host.write(fields.position)).forEach((values, axis) =>
      values.set(range(count).map(() => from(axis) + random() * (to(axis) - from(axis)))),
    );
    await simulation.engine.refresh();
  };
  const overCells = (value) => {
    let total = 0;
    grid.forEachCell((index, coordinates) => (total += value(index, coordinates)));
    return total;
  };
  return { simulation, read, setFlow, scatter, overCells, random };
}

const total = (values) => values.reduce((sum, value) => sum + value, 0);

describe.each(['linear', 'four-point'])('the %s kernel', (kernel) => {
  test.each([[[14, 12]], [[10, 12, 9]]])('conserves force and torque in %j cells', async (size) => {
    const { read, scatter, overCells } = await cloud(kernel, { size });
    await scatter(
      40,
      () => 2,
      (axis) => size[axis] - 2,
    );
    const [spread, force, position] = [await read('spread'), await read('force'), await read('position')];
    for (const a of range(size.length)) {
      expect(overCells((index) => spread[a][index])).toBeCloseTo(total(force[a]), 11);
      for (const b of range(size.length))
        expect(overCells((index, at) => (at[b] + 0.5) * spread[a][index])).toBeCloseTo(
          total(force[a].map((part, point) => part * position[b][point])),
          10,
        );
    }
  });

  test('is the adjoint of interpolation, across periodic faces and beside walls', async () => {
    const size = [10, 12, 3];
    const { simulation, read, setFlow, scatter, overCells, random } = await cloud(kernel, {
      size,
      periodic: ['x', 'z'],
    });
    await scatter(
      200,
      (axis) => [-25, 0, -7][axis],
      (axis) => [25, 12, 7][axis],
    );
    await setFlow(() => random() - 0.5);
    const [spread, flow, force] = [await read('spread'), await read('flow'), await read('force')];
    await simulation.advance(1);
    const velocity = await read('velocity');
    for (const axis of range(3))
      expect(overCells((index) => spread[axis][index] * flow[axis][index])).toBeCloseTo(
        total(force[axis].map((part, point) => part * velocity[axis][point])),
        11,
      );
    expect(overCells((index) => spread[0][index])).toBeCloseTo(total(force[0]), 11);
  });

  test('carries no point through a wall', async () => {
    const { simulation, read, setFlow, scatter } = await cloud(kernel, { size: [8, 8], periodic: ['x'] });
    await scatter(
      10,
      () => 0,
      () => 8,
    );
    await setFlow((axis) => (axis ? -0.1 : 0));
    await simulation.advance(150);
    const heights = (await read('position'))[1];
    expect(Math.min(...heights)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...heights)).toBeLessThan(0.1);
  });
});

test('slabs on three threads give the sums of one pass over the points', async () => {
  const size = [8, 96];
  const { simulation, read, setFlow, scatter, overCells } = await cloud(
    'linear',
    { size, periodic: ['x', 'y'] },
    { threads: 3 },
  );
  await scatter(
    17000,
    () => 0,
    (axis) => size[axis],
  );
  await setFlow(() => 0.13);
  await simulation.advance(7);
  const [[spread], [force], [xs, ys]] = [await read('spread'), await read('force'), await read('position')];
  const { grid } = simulation.world;
  const expected = new Float64Array(grid.length);
  force.forEach((amount, point) => {
    const [x, y] = [xs[point] - 0.5, ys[point] - 0.5];
    const [i, j] = [Math.floor(x), Math.floor(y)];
    for (const [b, across] of [1 - (y - j), y - j].entries())
      for (const [a, along] of [1 - (x - i), x - i].entries())
        expected[grid.index(grid.wrap([i + a, j + b]))] += amount * across * along;
  });
  expect(overCells((index) => Number(spread[index] !== expected[index]))).toBe(0);
});

test('points in f32 move by steps far below their rounding', async () => {
  const { simulation, read, setFlow, scatter } = await cloud('linear', { size: [200, 4] }, {}, { precision: 'f32' });
  await scatter(
    5,
    (axis) => [150, 1][axis],
    (axis) => [190, 3][axis],
  );
  await setFlow((axis) => (axis ? 0 : 2e-6));
  const [before] = await read('position');
  await simulation.advance(500);
  const [after] = await read('position');
  expect(largest(after.map((x, point) => x - before[point] - 1e-3))).toBeLessThan(2e-5);
});
