import { describe, expect, test } from 'vitest';
import { checkScene } from '../../src/node.js';
import { largest, start } from '../support/index.js';

const fluid = { density: 1, viscosity: 0.1 };
const sphere = (center, radius) => ({ type: 'sphere', center, radius });
const front = async (simulation) => (await simulation.sample()).probes.front;

function tracked(size, entities, extra = {}) {
  return {
    units: 'lattice',
    domain: { size, periodic: ['x'] },
    model: 'front-tracking',
    fluids: { oil: fluid, water: fluid },
    interfaces: [{ between: ['oil', 'water'], tension: 0.02 }],
    entities,
    probes: { front: { type: 'front', entity: 'drop' } },
    run: { steps: 1 },
    ...extra,
  };
}

const oneFluid = { model: 'single-phase', fluids: { oil: fluid }, interfaces: [] };

describe.each([2, 3])('in %iD', (axes) => {
  const [size, center, radius] = [[20, 18, 18].slice(0, axes), [1.3, 9.2, 8.6].slice(0, axes), 6];
  const volume = axes === 2 ? Math.PI * radius ** 2 : (4 / 3) * Math.PI * radius ** 3;

  test('a sphere across a periodic face has its distance, volume and points, and keeps them on the way', async () => {
    const velocity = [0.5, 0, 0].slice(0, axes);
    const drop = {
      shape: sphere(center, radius),
      fill: 'water',
      front: { velocity, subdivisions: 1, reconstructEvery: 2 },
    };
    const simulation = await start(tracked(size, { drop }));
    await simulation.advance(7);
    const moved = center.with(0, center[0] + 3.5);
    const gap = (point) => {
      const parts = point.map((value, axis) => value - moved[axis]);
      return Math.hypot(...parts.with(0, parts[0] - 20 * Math.round(parts[0] / 20))) - radius;
    };
    const [distance, fraction] = (await simulation.frame(['distance', 'fraction.water'])).fields.map(
      ({ values }) => values,
    );
    const errors = distance.map((value, cell) => {
      const point = [cell % 20, Math.floor(cell / 20) % 18, Math.floor(cell / 360)].slice(0, axes);
      return value - Math.max(-2.5, Math.min(2.5, gap(point.map((each) => each + 0.5))));
    });
    expect(largest(errors)).toBeLessThan(0.03);
    expect(fraction.reduce((total, share) => total + share) / volume).toBeCloseTo(1, 2);
    const reading = await front(simulation);
    expect(reading.reconstructions).toBe(3);
    expect(reading.volume / volume).toBeCloseTo(1, 3);
    reading.centroid.forEach((value, axis) => expect(value).toBeCloseTo(moved[axis], 2));

    const [{ points, elements }] = (await simulation.frame([])).bodies;
    const pointAt = (number) => [...points.subarray(axes * number, axes * number + axes)];
    expect(elements.length).toBe(axes * reading.elements);
    expect(largest([...elements].map((number) => gap(pointAt(number))))).toBeLessThan(0.04);
    const spans = [...elements].map(
      (number, corner) => pointAt(number)[0] - pointAt(elements[corner - (corner % axes)])[0],
    );
    expect(largest(spans)).toBeLessThan(2);
  });
});

test('fills paint over one another, and each keeps its own points', async () => {
  const simulation = await start(
    tracked(
      [32, 32],
      {
        drop: { shape: { type: 'box', min: [0, 0], max: [32, 20] }, fill: 'water' },
        hole: { shape: sphere([10, 10], 5), fill: 'oil' },
      },
      { model: { type: 'front-tracking', reconstructEvery: 1 } },
    ),
  );
  await simulation.advance(3);
  expect((await front(simulation)).volume).toBeCloseTo(32 * 20 - Math.PI * 25, 1);
  const heights = (await simulation.field('points.drop')).values.filter((_, index) => index % 2);
  expect(heights.length).toBeGreaterThan(32);
  expect(largest(heights.map((height) => height - 20))).toBeLessThan(1e-3);
});

test('a front rides passively in a lattice flow, and leaves through an outlet', async () => {
  const entities = {
    flow: { velocity: [0.05, 0] },
    inlet: { face: 'x-', inlet: { velocity: [0.05, 0] } },
    outlet: { face: 'x+', outlet: { pressure: 0 } },
    drop: { shape: sphere([10, 8], 4), front: {} },
  };
  const simulation = await start(tracked([], entities, { ...oneFluid, domain: { size: [24, 16], periodic: ['y'] } }));
  await simulation.advance(100);
  expect((await front(simulation)).centroid[0]).toBeCloseTo(15, 2);
  await simulation.advance(300);
  expect(
    Math.min(...(await simulation.field('points.drop')).values.filter((_, index) => index % 2 === 0)),
  ).toBeGreaterThan(24);
});

test.each([
  ['a front with its own tension', { front: { tension: 0.02 } }, oneFluid],
  ['front-tracking on a lattice flow', { fill: 'water' }, { model: { type: 'front-tracking', flow: 'lattice' } }],
])("%s obeys Laplace's law", async (_, components, extra) => {
  const simulation = await start(tracked([32, 32], { drop: { shape: sphere([16, 16], 8), ...components } }, extra));
  await simulation.advance(500);
  const { values } = await simulation.field('pressure');
  expect(Math.abs(((values[16 * 33] - values[0]) * 8) / 0.02 - 1)).toBeLessThan(0.02);
});

test('a front and a membrane ride together in the staggered flow', async () => {
  const entities = {
    flow: { velocity: [0.05, 0] },
    drop: { shape: sphere([8, 10], 5), fill: 'water' },
    cell: { shape: sphere([24, 10], 5), membrane: { stretching: 0.01 } },
  };
  const simulation = await start(tracked([], entities, { domain: { size: [40, 20], periodic: ['x', 'y'] } }));
  await simulation.advance(60);
  const abscissas = (await simulation.field('points.cell')).values.filter((_, index) => index % 2 === 0);
  expect(abscissas.reduce((total, x) => total + x) / abscissas.length).toBeCloseTo(27, 1);
  expect((await front(simulation)).centroid[0]).toBeCloseTo(11, 1);
});

test('a front that spans every axis has no volume to read', async () => {
  const band = { type: 'formula', inside: 'sin(2 * pi * (x + y) / 16)' };
  const scene = tracked(
    [],
    { drop: { shape: band, front: {} } },
    { ...oneFluid, domain: { size: [16, 16], periodic: ['x', 'y'] } },
  );
  const reading = await front(await start(scene));
  expect(reading.volume).toBeNull();
  expect(reading.area).toBeCloseTo(32 * Math.SQRT2, 2);
});

const shape = sphere([8, 8], 4);
const filled = { shape, fill: 'water' };
test.each([
  [{ drop: { front: {} } }, {}, /front lies on the surface of a shape/],
  [{ drop: { shape, front: { tension: 1, velocity: [0, 0] } } }, {}, /does not act on the flow/],
  [{ drop: { ...filled, front: { tension: 1 } } }, {}, /comes from "interfaces"/],
  [
    { drop: { ...filled, front: { subdivisions: 2 } }, other: { ...filled, front: { subdivisions: 3 } } },
    {},
    /share one front/,
  ],
  [{ drop: filled, post: { shape, wall: {} } }, {}, /no inlets, outlets or solid shapes. These can: color-gradient/],
  [{ drop: { shape, front: {} } }, { domain: { size: [3, 16], periodic: ['x'] } }, /4 cells or more/],
  [{ drip: filled }, {}, /"drop" has no front.*drip/],
  [
    { drop: filled },
    { model: { type: 'front-tracking', flow: 'lattice' }, fluids: { oil: fluid, water: { ...fluid, density: 5 } } },
    /factor of 2 at most/,
  ],
])('refuses a scene that cannot be: %#', (entities, extra, message) =>
  expect(checkScene(tracked([16, 16], entities, extra), { backend: 'js' })).rejects.toThrow(message),
);
