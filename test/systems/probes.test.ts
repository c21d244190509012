import { expect, test } from 'vitest';
import { contactCosine } from '../../systems/wetting/angles.js';
import { start } from '../support/index.js';

const fluid = { density: 2, viscosity: 0.2 };
const box = (size, entities, probes) => ({
  units: 'lattice',
  precision: 'f64',
  domain: { size, periodic: ['x'] },
  model: 'color-gradient',
  fluids: { oil: fluid, water: fluid },
  interfaces: [{ between: ['oil', 'water'], tension: 0 }],
  entities,
  probes,
  run: { steps: 0 },
});
const measure = async (scene) => (await (await start(scene)).sample()).probes;
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

test('drops are counted and measured across a periodic face', async () => {
  const tilted =
    '((x - 50) * cos(pi / 6) + (y - 20) * sin(pi / 6))^2 / 15^2 + ((y - 20) * cos(pi / 6) - (x - 50) * sin(pi / 6))^2 / 9^2 - 1';
  const entities = {
    large: { shape: { type: 'formula', inside: tilted }, fill: 'water' },
    split: { shape: { type: 'sphere', center: [2, 20], radius: 8 }, fill: 'water' },
    drift: { velocity: [0.01, 0] },
  };
  const { shape } = await measure(box([80, 40], entities, { shape: { type: 'drops', fluid: 'water' } }));
  expect(shape).toMatchObject({ count: 2, centroid: near([50, 20], 3), velocity: near([0.01, 0], 9) });
  expect(shape.volume / (Math.PI * 15 * 9)).toBeCloseTo(1, 2);
  expect(shape.deformation).toBeCloseTo(6 / 24, 2);
  expect(shape.tilt).toBeCloseTo(30, 0);
  expect(shape.drops[1]).toMatchObject({ centroid: near([2, 20], 3), deformation: expect.closeTo(0, 2) });
});

test('mass, energy, saturation, point and line read a known field', async () => {
  const entities = {
    layer: { shape: { type: 'box', min: [-9, -9, -9], max: [19, 2, 19] }, fill: 'water' },
    shear: { velocity: ['0.001 * y', 0, 0] },
  };
  const probes = {
    mass: { type: 'mass' },
    energy: { type: 'kinetic-energy' },
    share: { type: 'saturation' },
    spot: { type: 'point', position: [0, 3.3, 1] },
    across: { type: 'line', from: [1, 0, 1], to: [1, 8, 1], points: 4, fields: ['velocity'] },
  };
  const { mass, energy, share, spot, across } = await measure(box([5, 8, 3], entities, probes));
  expect([mass.oil, mass.water]).toEqual(near([180, 60], 9));
  expect(share.water).toBeCloseTo(0.25, 9);
  expect(energy).toBeCloseTo(15 * 1e-6 * 170, 9);
  expect(spot.velocity).toEqual(near([0.0033, 0, 0], 12));
  expect(across.velocity.map(([speed]) => speed)).toEqual(near([0.001, 0.003, 0.005, 0.007], 12));
});

test.each([40, 120])('the contact angle of a spherical cap is %d°', async (angle) => {
  const cap = {
    shape: { type: 'sphere', center: [20, -18 * Math.cos((angle * Math.PI) / 180), 20], radius: 18 },
    fill: 'water',
  };
  const probes = await measure(box([42, 30, 42], { cap }, { angle: { type: 'contact-angle', fluid: 'water' } }));
  expect(Math.abs(probes.angle - angle)).toBeLessThan(1);
});

test('the contact angle of half a cap leaves out its plane of symmetry, unless that has an angle', async () => {
  const angleWith = async (wall) => {
    const entities = {
      mirror: { face: 'x-', wall },
      cap: { shape: { type: 'sphere', center: [0, -15], radius: 30 }, fill: 'water' },
    };
    const scene = box([40, 24], entities, { angle: { type: 'contact-angle', fluid: 'water' } });
    return (await measure({ ...scene, domain: { size: [40, 24] } })).angle;
  };
  expect(Math.abs((await angleWith({ slip: true })) - 60)).toBeLessThan(1);
  expect(await angleWith({ slip: true, contactAngle: { water: 90 } })).toBeGreaterThan(65);
});

test.each(['water/oil', 'water / oil'])('the angle %j is measured through its first fluid', (key) => {
  const patch = { wall: { contactAngle: { [key]: { sampler: () => () => 60 } } } } as never;
  expect(['water', 'oil'].map((fluid) => contactCosine(patch, fluid)([0, 0]))).toEqual(near([0.5, -0.5], 12));
});
