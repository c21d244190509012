import { expect, test } from 'vitest';
import { checkScene } from '../../src/node.js';
import { heavyDrop, spuriousSpeed, wavePeriod } from '../../src/validation/cases/density-ratios.js';
import { couetteError } from '../../src/validation/cases/three-fluids.js';
import { fieldsAfter, largest, start } from '../support/index.js';

const wasm = { backend: 'wasm', threads: 1 };
const ball = (center, radius, fill) => ({ shape: { type: 'sphere', center, radius }, fill });
const fluid = (density, kinematic = 0.1) => ({ density, viscosity: density * kinematic });
const allPairs = (names, tension) =>
  names.flatMap((a, index) => names.slice(0, index).map((b) => ({ between: [a, b], tension })));

const sceneOf = (fluids, entities, more = {}) => ({
  units: 'lattice',
  domain: { size: [32, 24], periodic: ['x'] },
  model: 'color-gradient',
  fluids,
  interfaces: allPairs(Object.keys(fluids), 0.005),
  entities,
  run: { steps: 1 },
  ...more,
});
const three = { a: fluid(1), b: fluid(3), c: fluid(0.5) };

test('four layers of three densities shear as the exact solution', async () => {
  expect(await couetteError('auto', 8, wasm)).toBeLessThan(0.04);
});

test.each([
  [{}, 1000],
  [{}, 0.001],
  [{ surface: 'perturbation' }, 1],
  [{ surface: 'gunstensen', collision: 'bgk' }, 1],
  [{ inertia: 'enhanced-equilibrium', collision: 'central-moments' }, 4],
])("with %j at density ratio %d, a drop obeys Laplace's law", async (options, ratio) => {
  const drop = { model: { type: 'color-gradient', ...options }, axes: 2, radius: 12, ratio, steps: 2500 };
  expect(Math.abs((await heavyDrop(drop, wasm)).tension - 1)).toBeLessThan(0.04);
});

test("the corrected force keeps Laplace's law on a small drop", async () => {
  const drop = {
    model: { type: 'color-gradient', surface: 'corrected-force' },
    axes: 2,
    radius: 8,
    ratio: 1,
    steps: 1500,
  };
  expect(Math.abs((await heavyDrop(drop, wasm)).tension - 1)).toBeLessThan(0.01);
});

test('a capillary wave feels both densities', async () => {
  expect(await wavePeriod(20, 48, wasm)).toBeCloseTo(1, 1);
});

test("Gunstensen's operators stir a resting drop more than the surface force does", async () => {
  const original = await spuriousSpeed({ surface: 'gunstensen', recoloring: 'gunstensen' }, 500, wasm);
  expect(original).toBeGreaterThan(2 * (await spuriousSpeed({}, 500, wasm)));
});

test('a heavy drop that falls with its surroundings stirs nothing, at the least viscosity', async () => {
  const scene = sceneOf(
    { gas: fluid(1, 1e-6), liquid: fluid(1000, 1e-6) },
    { drop: ball([16, 16], 8, 'liquid') },
    { domain: { size: [32, 32], periodic: ['x', 'y'] }, gravity: [4e-5, 0] },
  );
  const { velocity } = await fieldsAfter(scene, 2500, {}, ['velocity']);
  expect(largest(velocity.map((value, index) => value - (index % 2 ? 0 : 0.1)))).toBeLessThan(2e-4);
});

test('a heavy drop that is thrown through a gas keeps its momentum', async () => {
  const scene = sceneOf(
    { gas: fluid(1, 0.02), liquid: fluid(500, 0.02) },
    { drop: { ...ball([16, 16], 8, 'liquid'), velocity: [0.03, 0] } },
    { domain: { size: [32, 32], periodic: ['x', 'y'] } },
  );
  const { velocity, density } = await fieldsAfter(scene, 1000, {}, ['velocity', 'density']);
  const momentum = density.reduce((total, value, cell) => total + value * velocity[2 * cell], 0);
  expect(Math.abs(momentum / (500 * Math.PI * 64 * 0.03) - 1)).toBeLessThan(0.02);
});

test('three fluids of unequal density give the same bits in js and, on two threads, in wasm', async () => {
  const entities = {
    floor: { face: 'y-', wall: { contactAngle: { b: 50 } } },
    one: ball([2, 3], 7, 'b'),
    two: ball([9, 5], 6, 'c'),
  };
  const scene = sceneOf(three, entities, { precision: 'f64', gravity: [1e-5, -1e-5] });
  const [plain, threaded] = [
    await fieldsAfter(scene, 30, { backend: 'js' }),
    await fieldsAfter(scene, 30, { threads: 2 }),
  ];
  expect(largest(plain.velocity)).toBeGreaterThan(1e-4);
  expect(threaded).toEqual(plain);
});

test('the enhanced equilibrium keeps a layer of one density from dragging on another that moves with it', async () => {
  const entities = {
    flow: { velocity: [0.02, 0] },
    layer: { shape: { type: 'formula', inside: 'abs(y - 20) - 10' }, fill: 'b' },
  };
  const model = { type: 'color-gradient', inertia: 'enhanced-equilibrium', sharpness: 0.4 };
  const scene = sceneOf({ a: fluid(1), b: fluid(3) }, entities, {
    model,
    domain: { size: [2, 40], periodic: ['x', 'y'] },
  });
  const { velocity } = await fieldsAfter(scene, 3000, {}, ['velocity']);
  // Without the enhancement, momentum would even out instead: a ratio of 3.
  expect(velocity[0] / velocity[4 * 20]).toBeCloseTo(1, 1);
});

test('each of four fluids keeps its mass beside a moving wall', async () => {
  const entities = {
    lid: { face: 'y+', wall: { velocity: [0.03, 0], contactAngle: { b: 60, 'c/d': 100 } } },
    one: ball([8, 20], 7, 'b'),
    two: ball([16, 18], 7, 'c'),
    three: ball([21, 22], 6, 'd'),
  };
  const simulation = await start(
    sceneOf({ ...three, d: fluid(10) }, entities, { precision: 'f64', probes: { mass: { type: 'mass' } } }),
  );
  const before = (await simulation.sample()).probes.mass;
  await simulation.advance(500);
  const after = (await simulation.sample()).probes.mass;
  for (const name of 'abcd') expect(after[name] / before[name]).toBeCloseTo(1, 11);
});

test('layers that meet inside a cell leave none of the first fluid between them', async () => {
  const above = (height, fill) => ({ shape: { type: 'formula', inside: `${height} - y` }, fill });
  const lower = { shape: { type: 'formula', inside: 'y - 12.5' }, fill: 'b' };
  const fields = await fieldsAfter(sceneOf(three, { lower, upper: above(12.5, 'c') }), 0, {}, ['fraction.a']);
  expect(largest(fields['fraction.a'])).toBeLessThan(1e-6);
});

test("a pair's contact angle follows from the others by Young's law", async () => {
  const entities = {
    floor: { face: 'y-', wall: { contactAngle: { b: 60, 'a/c': 90 } } },
    bath: { fill: 'c' },
    drop: ball([22, 0], 12, 'b'),
  };
  const interfaces = [...allPairs(['a', 'b'], 0.02), ...allPairs(['a', 'c'], 0.02), ...allPairs(['b', 'c'], 0.03)];
  const probes = { angle: { type: 'contact-angle', fluid: 'b', against: 'c' } };
  const simulation = await start(sceneOf(three, entities, { domain: { size: [44, 18] }, interfaces, probes }));
  await simulation.advance(3000);
  expect(Math.abs((await simulation.sample()).probes.angle - (Math.acos(1 / 3) * 180) / Math.PI)).toBeLessThan(2.5);
});

test('a heavy fluid drags on a wall with its own viscosity, and leaves at the stated pressure', async () => {
  const entities = {
    bath: { fill: 'b' },
    floor: { face: 'y-', wall: {} },
    pump: { face: 'x-', inlet: { velocity: [0.005, 0], profile: 'parabolic', fluid: 'b' } },
    drain: { face: 'x+', outlet: { pressure: 0.5, fluid: 'b' } },
  };
  const probes = { drag: { type: 'force', entity: 'floor' }, gauge: { type: 'point', position: [12, 6] } };
  const simulation = await start(
    sceneOf({ a: fluid(1), b: fluid(8) }, entities, { domain: { size: [24, 12] }, probes }),
  );
  await simulation.advance(1500);
  const { drag, gauge } = (await simulation.sample()).probes;
  const shearStress = (6 * 0.8 * 0.005) / 12;
  expect(drag.force[0] / (24 * shearStress)).toBeCloseTo(1, 1);
  expect((gauge.pressure - 0.5) / (2 * shearStress)).toBeCloseTo(1, 1);
});

const onFloor = (contactAngle) => sceneOf(three, { floor: { face: 'y-', wall: { contactAngle } } });

test.each([
  [onFloor({ 'b/e': 60 }), /there is no fluid "e"/],
  [onFloor({ 'b/b': 60 }), /two different ones/],
  [sceneOf(three, {}, { model: { type: 'color-gradient', recoloring: 'gunstensen' } }), /takes two fluids/],
  [sceneOf(three, {}, { probes: { jet: { type: 'jet', inlet: 'nozzle' } } }), /no inlet "nozzle"/],
])('bad input is refused with its cause (%#)', async (scene, message) => {
  await expect(checkScene(scene, wasm)).rejects.toThrow(message);
});

const falling = (acceleration, options = {}) =>
  sceneOf(
    { a: fluid(1, 0.004), b: fluid(1000, 0.004) },
    {},
    {
      model: { type: 'color-gradient', ...options },
      domain: { size: [32, 32], periodic: ['x', 'y'] },
      gravity: [acceleration, 0],
      run: { time: 1e5 },
    },
  );

test.each([
  [onFloor({ b: 60, c: 90, 'b/c': 120 }), /does not fit the others/],
  [falling(1e-5), /Mach .* unstable/],
  [falling(1e-6, { inertia: 'enhanced-equilibrium' }), /Mach .* unstable/],
  [falling(1e-6), /^$/],
])('check warns of what will go wrong, and of nothing else (%#)', async (scene, message) => {
  expect((await checkScene(scene, wasm)).warnings.join('\n')).toMatch(message);
});
