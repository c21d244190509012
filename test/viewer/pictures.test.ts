import { expect, test } from 'vitest';
import { figure, tickLabels, ticks } from '../../src/viewer/format.js';
import { History } from '../../src/viewer/page/history.js';
import { Composer, placed } from '../../src/viewer/worker/composer.js';
import { FlowLines } from '../../src/viewer/worker/flow-lines.js';
import { levelSet } from '../../src/viewer/worker/level-set.js';

/** A function of a cell's centre, as a field. */
function sampled([columns, rows, layers = 1], value) {
  const values = [];
  for (let z = 0.5; z < layers; z++)
    for (let y = 0.5; y < rows; y++) for (let x = 0.5; x < columns; x++) values.push(value(x, y, z));
  return Float32Array.from(values.flat());
}

const groups = (values, size) =>
  Array.from({ length: values.length / size }, (_, each) => [...values.slice(each * size, (each + 1) * size)]);
const cornersOf = ({ points, elements }, axes) =>
  groups(elements, axes).map((corners) => corners.map((point) => points.slice(point * axes, (point + 1) * axes)));
const flat = [{ axis: 2, index: 0 }];

test("a sphere's surface is closed, faces outwards, and holds its volume", () => {
  const cells = [27, 30, 25];
  const mesh = levelSet(
    sampled(cells, (x, y, z) => 10 - Math.hypot(x - 13, y - 14.2, z - 12.6)),
    cells,
    0,
  );
  const determinant = ([a, b, c]) =>
    [0, 1, 2].reduce((sum, i) => sum + a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]), 0);
  const volume = cornersOf(mesh, 3).reduce((sum, corners) => sum + determinant(corners) / 6, 0);
  expect(Math.abs(volume / ((4000 * Math.PI) / 3) - 1)).toBeLessThan(0.015);
  // Euler's formula for a closed surface without holes.
  expect(mesh.points.length / 3 - mesh.elements.length / 6).toBe(2);
});

test('a flat interface lies at its level, and reaches both faces', () => {
  const segments = cornersOf(
    levelSet(
      sampled([9, 7], (_, y) => y),
      [9, 7],
      3.25,
    ),
    2,
  );
  expect(segments.flat().map(([, y]) => y)).toEqual(Array(18).fill(3.25));
  expect(segments.reduce((sum, [from, to]) => sum + Math.abs(to[0] - from[0]), 0)).toBe(9);
});

test('in a rigid rotation streamlines are circles, and arrows turn with the flow and grow with the radius', () => {
  const lines = new FlowLines(
    sampled([60, 60], (x, y) => [30 - y, x - 30]),
    [60, 60],
  );
  const radius = (x, y) => Math.hypot(x - 30, y - 30);
  const segments = groups(lines.streamlines(flat), 4);
  const steady = segments.filter(([x0, y0, x1, y1]) => Math.abs(radius(x0, y0) - radius(x1, y1)) < 2e-3);
  // The others are the barbs.
  expect(steady.length).toBeGreaterThan(Math.max(1000, 0.9 * segments.length));
  const arrows = groups(lines.arrows(flat), 12);
  expect(arrows.length).toBeGreaterThan(500);
  for (const [x0, y0, x1, y1] of arrows) {
    const scale = (0.9 * 2.5) / lines.fastest;
    expect(x1 - x0).toBeCloseTo(scale * (30 - (y0 + y1) / 2), 4);
    expect(y1 - y0).toBeCloseTo(scale * ((x0 + x1) / 2 - 30), 4);
  }
  expect(new FlowLines(new Float32Array(32), [4, 4]).streamlines(flat)).toHaveLength(0);
});

test('slices hold the cells of their plane, and the range leaves out solids', async () => {
  const cells = [4, 3, 2];
  const fields = {
    velocity: sampled(cells, (x, y, z) => [0, Math.floor(x) + 10 * Math.floor(y) + 100 * Math.floor(z), 0]),
    solid: sampled(cells, (x) => Number(x > 3)),
  };
  const description = { cells, dx: 1, fields: Object.keys(fields).map((name) => ({ name })) };
  const composer = new Composer({
    description,
    instant: { step: 0, time: 0 },
    field: async (name) => fields[name],
  } as never);
  const planes = [
    { axis: 0, index: 2 },
    { axis: 1, index: 1 },
  ];
  const { slices, range } = await composer.picture({ field: 'velocity', component: 1, planes, flow: 'none' } as never);
  expect([...slices[0].values]).toEqual([2, 12, 22, 102, 112, 122]);
  expect([...slices[1].values]).toEqual([10, 11, 12, 13, 110, 111, 112, 113]);
  expect([...slices[1].solid]).toEqual([0, 0, 0, 1, 0, 0, 0, 1]);
  expect(range).toEqual([0, 122]);
});

test('a body that has crossed a periodic face comes back without a stretched element', () => {
  const body = { name: 'cell', points: Float64Array.of(9.5, 1, 10.5, 1, 11.5, 1), elements: Int32Array.of(0, 1, 1, 2) };
  const segments = cornersOf(placed(body, { cells: [10, 4], dx: 0.5 }, [true, false]), 2);
  expect(segments.map((ends) => ends.map(([x]) => x))).toEqual([
    [9, 11],
    [1, 3],
  ]);
});

test('columns are sorted by probe, measure, component and place, and a long history stays short and true', () => {
  const history = new History(['a.b', 'a']);
  const row = (time) => ({
    time,
    columns: [
      ['a.b', time],
      ['a.velocity.0.x', 1],
      ['a.velocity.1.x', null],
    ] as const,
  });
  history.add(Array.from({ length: 10_000 }, (_, time) => row(time)));
  expect(history.times.length).toBeLessThanOrEqual(4000);
  expect([history.times[0], history.times.at(-1)]).toEqual([0, 9999]);
  expect(history.probes.get('a.b').get('value').get('')).toEqual([history.times]);
  expect(
    history.probes
      .get('a')
      .get('velocity')
      .get('x')
      .map(([first]) => first),
  ).toEqual([1, null]);
});

test('ticks are round, and their labels differ however narrow the range', () => {
  expect(tickLabels(ticks(-0.21, 0.43, 3))).toEqual(['-0.2', '0', '0.2', '0.4']);
  expect(tickLabels(ticks(1000.0009, 1000.0031, 2))).toEqual(['1000.001', '1000.002', '1000.003']);
  expect(ticks(5, 5, 6)).toEqual([5]);
  expect([1.5e-7, 123456.7, 2e9, NaN].map((value) => figure(value))).toEqual(['1.5e-7', '123457', '2e9', 'NaN']);
});
