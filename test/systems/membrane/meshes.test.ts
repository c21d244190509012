import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkScene, Membrane, prepareScene } from '../../../src/node.js';
import { separation } from '../../../systems/host/vectors.js';
import { Skin } from '../../../systems/membrane/material.js';
import { folderWith, start } from '../../support/index.js';
import { ball, box, plasma, skins, total } from './support.js';

const sceneOf = (axes, shape, membrane = {}, others = {}) =>
  box(Array(axes).fill(20), { body: { shape, membrane: { stretching: 0.01, ...membrane }, ...others } });

async function skinOf(scene) {
  const { world } = (await prepareScene(scene, { backend: 'js' })).context;
  return world.get(world.query(Membrane)[0], Skin);
}

const middle = [10, 10, 10];
const torus = '(sqrt((x - 10)^2 + (y - 10)^2) - 5.5)^2 + (z - 10)^2 - 9';
// π R³ ∫ √(1 − s) (0.207 + 2.003 s − 1.123 s²) ds, from 0 to 1.
const redCellVolume = Math.PI * 8 ** 3 * ((2 / 3) * 0.207 + (4 / 15) * 2.003 - (16 / 105) * 1.123);

test.each([
  ['ellipse', 2, { type: 'ellipsoid', center: [1, 10], radii: [8, 3] }, Math.PI * 24],
  ['rectangle', 2, { type: 'box', min: [3, 4], max: [15, 12] }, 96],
  ['ellipsoid', 3, { type: 'ellipsoid', center: middle, radii: [8, 5, 6] }, (4 / 3) * Math.PI * 240],
  ['red cell', 3, { type: 'red-cell', center: middle, radius: 8, axis: [1, 2, 0] }, redCellVolume],
  ['cylinder', 3, { type: 'cylinder', from: [5, 10, 10], to: [15, 10, 10], radius: 5 }, Math.PI * 250],
  ['torus', 3, { type: 'formula', inside: torus }, 2 * Math.PI ** 2 * 5.5 * 9],
])('the mesh of a %s is closed and even, and holds its volume', async (_, axes, shape, volume) => {
  const skin = await skinOf(sceneOf(axes, shape));
  const { points, elements } = skin.surface;
  const edges = elements.flatMap((corners) => corners.map((from, at) => [from, corners[(at + 1) % axes]]));
  const keys = new Set(edges.map(String));
  expect(keys.size).toBe(edges.length);
  expect(edges.every(([a, b]) => keys.has(`${b},${a}`))).toBe(true);
  const lengths = edges.map(([a, b]) => separation(points[a], points[b]));
  expect(Math.max(...lengths)).toBeLessThan(1.8);
  expect(Math.min(...lengths)).toBeGreaterThan(0.25);
  expect(Math.abs(skin.volume / volume - 1)).toBeLessThan(0.03);
});

test('an STL file gives a membrane', async () => {
  const facets = [1, -1].flatMap((x) =>
    [1, -1].flatMap((y) =>
      [1, -1].map((z) => {
        const corners = [`${x} 0 0`, `0 ${y} 0`, `0 0 ${z}`].map((corner) => `vertex ${corner}\n`);
        return `facet normal 0 0 0\nouter loop\n${(x * y * z > 0 ? corners : corners.reverse()).join('')}endloop\nendfacet\n`;
      }),
    ),
  );
  const file = join(folderWith({ 'gem.stl': `solid gem\n${facets.join('')}endsolid gem\n` }), 'gem.stl');
  const { volume } = await skinOf(sceneOf(3, { type: 'stl', file, scale: 8, translate: middle }));
  expect(Math.abs(volume / ((4 / 3) * 8 ** 3) - 1)).toBeLessThan(0.03);
});

test('"points" sets the count', async () => {
  expect((await skinOf(sceneOf(2, ball([9, 9], 8), { points: 60 }))).surface.points).toHaveLength(60);
  expect((await skinOf(sceneOf(3, ball(middle, 8), { points: 642 }))).surface.points).toHaveLength(642);
});

test.each([2, 3])('an inner viscosity fills the body across a periodic face, in %i dimensions', async (axes) => {
  const shape = { type: 'red-cell', center: [1, 19.5, 10].slice(0, axes), radius: 8, axis: [1, 2, 1].slice(0, axes) };
  const simulation = await start(sceneOf(axes, shape, { viscosity: 0.4 }), { backend: 'js' });
  const { values } = await simulation.field('viscosity');
  const covered = total(values.map((value) => (1 / value - 1 / plasma.viscosity) / (1 / 0.4 - 1 / plasma.viscosity)));
  // The volume is sampled along lines of cells, and a ring is crossed by few.
  expect(Math.abs(covered / (await skins(simulation)).volume - 1)).toBeLessThan(axes === 2 ? 0.05 : 0.02);
  expect(Math.max(...values)).toBeCloseTo(0.4, 5);
});

test.each([
  [sceneOf(2, undefined), /entities\.body\.membrane.*Give the entity a "shape"/],
  [sceneOf(2, ball([9, 9], 4), { law: 'skalak' }), /membrane\.law.*ring of springs/],
  [sceneOf(3, ball(middle, 4), { dilation: 2 }), /dilation.*law: skalak/],
  [sceneOf(2, ball([9, 9], 4), {}, { wall: {} }), /moves with the fluid/],
  [sceneOf(2, ball([9, 9], 40)), /must fit into the domain/],
  [sceneOf(2, ball([9, 9], 0.2)), /less than one cell/],
  [sceneOf(2, { type: 'formula', inside: 'y - 5' }), /reaches a face/],
  [sceneOf(2, { type: 'union', of: [ball([4, 4], 2), ball([14, 14], 2)] }), /this shape has 2/],
  [{ ...sceneOf(2, ball([2, 9], 4)), domain: { size: [20, 20] } }, /beyond the domain along x/],
  [box([20, 20], {}), /no membrane to measure/],
])('a membrane that cannot be is refused: %#', async (scene, message) => {
  await expect(checkScene(scene, { backend: 'js' })).rejects.toThrow(message);
});
