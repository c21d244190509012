import { expect, test } from 'vitest';
import { Grid, range } from '../../../src/node.js';
import { findNeighbors } from '../../../systems/membrane/neighbors.js';
import { largest, start } from '../../support/index.js';
import { ball, box, plasma, pointsOf, skins, total } from './support.js';

const wobble = (index) => Math.sin(12.9898 * index ** 2);
const exact = { precision: 'f64' };
const still = (scene) => start({ ...scene, ...exact }, { backend: 'js' });
const energyOf = async (simulation) => total((await skins(simulation)).bodies.map(({ energy }) => energy));

const lone = (axes, membrane, others = {}, extra = {}) =>
  box(Array(axes).fill(12), { a: { shape: ball(Array(axes).fill(4), 3), membrane }, ...others }, extra);
// The second body is near the first only across a periodic face.
const pair = (axes, membrane) =>
  box([14, 8, 8].slice(0, axes), {
    a: { shape: ball([2, 4, 4].slice(0, axes), 2), membrane },
    b: { shape: ball([11.3, 4.4, 4].slice(0, axes), 2), membrane },
  });
const filled = ({ entities: { a, b }, ...scene }) => ({
  ...scene,
  fluids: { plasma, oil: plasma },
  interfaces: [{ between: ['plasma', 'oil'], tension: 0.01 }],
  entities: { a: { ...a, fill: 'oil' }, b: { ...b, fill: 'oil' } },
});
const slack = { stretching: 0 };
const pushing = { ...slack, repulsion: { strength: 0.02, range: 1.8 } };

const forces = [2, 3].flatMap((axes) =>
  Object.entries({
    stretching: lone(axes, { stretching: 0.1, prestretch: 1.1 }),
    ...(axes === 3 && { skalak: lone(3, { stretching: 0.1, law: 'skalak', dilation: 3 }) }),
    bending: lone(axes, { ...slack, bending: 0.01 }),
    'bending from the initial shape': lone(axes, { ...slack, bending: 0.01, restCurvature: 'initial' }),
    area: lone(axes, { ...slack, area: 0.1 }),
    volume: lone(axes, { ...slack, volume: 0.1 }),
    'Lennard-Jones': pair(axes, { ...slack, lennardJones: { epsilon: 0.1, sigma: 4 } }),
    repulsion: pair(axes, pushing),
    'repulsion between fills': filled(pair(axes, { ...slack, repulsion: { range: 1.8 } })),
    faces: lone(axes, pushing, {}, { domain: { size: Array(axes).fill(12) } }),
    solids: lone(axes, pushing, { post: { shape: ball([9.6, 4, 4].slice(0, axes), 2), wall: {} } }),
  }).map(([name, scene]) => ({ name, axes, scene })),
);

test.each(forces)('$name in $axes dimensions is minus the gradient of its energy', async ({ scene }) => {
  const simulation = await still(scene);
  const points = pointsOf(simulation);
  const move = (size, seed) =>
    points.change('position', (parts) =>
      parts.forEach((values, axis) =>
        values.forEach((_, row) => (values[row] += size * wobble(seed + 3 * row + axis))),
      ),
    );
  await move(0.15, 0);
  const force = await points.read('force');
  expect(largest(force.flat())).toBeGreaterThan(1e-5);
  for (const seed of [1000, 2000]) {
    const work = total(
      force.flatMap((values, axis) => values.map((part, row) => part * wobble(seed + 3 * row + axis))),
    );
    await move(1e-5, seed);
    const ahead = await energyOf(simulation);
    await move(-2e-5, seed);
    const behind = await energyOf(simulation);
    await move(1e-5, seed);
    expect((behind - ahead) / 2e-5 / work).toBeCloseTo(1, 4);
  }
});

test.each([
  ['springs', 2, {}, (stretch) => (stretch - 1) ** 2 / 2],
  ['neo-hookean', 3, {}, (stretch) => (2 * stretch ** 2 + stretch ** -4 - 3) / 6],
  [
    'skalak',
    3,
    { law: 'skalak', dilation: 2 },
    (stretch) => (0.3 / 4) * (2 * (stretch ** 2 - 1) ** 2 + 2 * (stretch ** 4 - 1) ** 2),
  ],
])('an evenly stretched %s membrane holds the energy of its law', async (_, axes, law, density) => {
  const { area, energy } = await skins(await still(lone(axes, { stretching: 0.1, prestretch: 1.2, ...law })));
  expect(energy / (area / 1.2 ** (axes - 1))).toBeCloseTo(0.1 * density(1.2), 10);
});

test('a ring holds the bending energy π B / R', async () => {
  const { energy } = await skins(await still(lone(2, { ...slack, bending: 0.01, points: 200 })));
  expect(energy / ((Math.PI * 0.01) / 3)).toBeCloseTo(1, 3);
});

test.each([2, 3])('the dashpot resists swelling, and no rigid motion, in %i dimensions', async (axes) => {
  const simulation = await still(lone(axes, { ...slack, damping: 0.2 }));
  const points = pointsOf(simulation);
  const arms = (await points.read('position')).map((values) => values.map((value) => value - 4));
  const forceAt = async (velocity) => {
    await points.change('velocity', (parts) => parts.forEach((values, axis) => values.set(velocity(axis))));
    return points.read('force');
  };
  const turning = (axis) => range(arms[0].length).map((row) => 0.3 + 0.01 * [-arms[1][row], arms[0][row], 0][axis]);
  expect(largest((await forceAt(turning)).flat())).toBeLessThan(1e-15);
  const force = await forceAt((axis) => arms[axis].map((arm) => 0.01 * arm));
  const power = total(force.flatMap((values, axis) => values.map((part, row) => part * 0.01 * arms[axis][row])));
  const { area } = await skins(simulation);
  expect(power / (0.2 * 0.01 ** 2 * area)).toBeCloseTo(axes === 2 ? -1 : -8 / 3, 10);
});

test('the cell list finds the pairs that a search of all pairs finds', () => {
  const grid = new Grid('box', [20, 9, 3], [true, false, true]);
  const positions = grid.size.map((side, axis) => range(400).map((row) => side * (0.5 + 0.7 * wobble(3 * row + axis))));
  const owners = positions[0].map((x) => Math.floor(x / 7) + 1);
  const distance = (a, b) =>
    Math.hypot(
      ...positions.map((values, axis) => {
        const gap = values[a] - values[b];
        return grid.periodic[axis] ? gap - grid.size[axis] * Math.round(gap / grid.size[axis]) : gap;
      }),
    );
  const { starts, partners } = findNeighbors(grid, positions, owners, 1.4);
  expect(partners.length).toBeGreaterThan(100);
  expect(range(400).map((row) => partners.slice(starts[row], starts[row + 1]))).toEqual(
    range(400).map((a) => range(400).filter((b) => owners[a] !== owners[b] && distance(a, b) < 1.4)),
  );
});
