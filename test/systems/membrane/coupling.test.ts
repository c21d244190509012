import { describe, expect, test } from 'vitest';
import { checkScene, prepareScene } from '../../../src/node.js';
import { ringPressure } from '../../../src/validation/cases/membranes.js';
import { subjects } from '../../conformance/subjects.js';
import { fieldsAfter, folderWith, largest, requireBackend, start } from '../../support/index.js';
import { record, resultsIn } from '../../support/runs.js';
import { ball, box, plasma, skins, total } from './support.js';

const wasm = { backend: 'wasm', threads: 1 };

test.each(['linear', 'four-point'])(
  'a stretched ring holds tension over radius, with the %s kernel',
  async (kernel) => {
    const { ratio, drift } = await ringPressure(kernel, 10, wasm);
    expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
    expect(drift).toBeLessThan(0.005);
  },
);

test('a ring in slow shear turns in 4π shear times', async () => {
  const entities = {
    lid: { face: 'y+', wall: { velocity: [0.004, 0] } },
    floor: { face: 'y-', wall: { velocity: [-0.004, 0] } },
    shear: { velocity: ['0.004 * (y / 32 - 1)', 0] },
    ring: { shape: ball([32, 32], 5), membrane: { stretching: 0.1, prestretch: 1.2 } },
  };
  const simulation = await start(box([64, 64], entities, { domain: { size: [64, 64], periodic: ['x'] } }));
  await simulation.advance(2000);
  const { period, tilt } = await skins(simulation);
  expect(Math.abs((period * 0.004) / 32 / (4 * Math.PI) - 1)).toBeLessThan(0.05);
  expect(Math.abs(tilt - 45)).toBeLessThan(5);
});

test('a body crosses periodic faces whole, at the speed of the fluid', async () => {
  const entities = {
    wind: { velocity: [0.05, -0.025] },
    ring: { shape: ball([20, 4], 5), membrane: { stretching: 0.05 } },
  };
  const simulation = await start(box([24, 24], entities));
  await simulation.advance(1200);
  const { centroid, deformation } = await skins(simulation);
  expect(centroid[0]).toBeCloseTo(8, 2);
  expect(centroid[1]).toBeCloseTo(22, 2);
  expect(deformation).toBeLessThan(1e-4);
  expect(largest((await simulation.field('points.ring')).values)).toBeLessThan(28);
});

const attracted = { stretching: 0.05, bending: 0.01, damping: 0.02, lennardJones: { epsilon: 0.15, sigma: 8 } };
const crowd = box([48, 32], {
  a: { shape: ball([18, 15], 5), membrane: { ...attracted, viscosity: 0.3 }, velocity: [0.04, 0] },
  b: { shape: ball([30, 17], 5), membrane: { ...attracted, area: 0.05, volume: 0.05 } },
});

test('bodies that are pulled together stay apart, and keep the momentum', async () => {
  const simulation = await start({ ...crowd, precision: 'f64' });
  const momentum = async () => total((await simulation.field('velocity')).values.filter((_, at) => at % 2 === 0));
  const before = await momentum();
  await simulation.advance(600);
  expect((await momentum()) / before).toBeCloseTo(1, 10);
  const [a, b] = [(await simulation.field('points.a')).values, (await simulation.field('points.b')).values];
  const pairs = (values) => [...values].flatMap((x, at) => (at % 2 ? [] : [[x, values[at + 1]]]));
  const gap = Math.min(...pairs(a).flatMap(([x, y]) => pairs(b).map(([u, v]) => Math.hypot(x - u, y - v))));
  expect(gap).toBeGreaterThan(1);
  const [first, second] = (await skins(simulation)).bodies.map(({ centroid }) => centroid);
  expect(Math.hypot(first[0] - second[0], first[1] - second[1])).toBeLessThan(10);
});

test.for(['js', 'native'])('%s gives the bits of wasm', async (backend, context) => {
  await requireBackend(context, backend);
  const scene = { ...crowd, precision: 'f64' };
  expect(await fieldsAfter(scene, 40, { backend, threads: 2 }, ['velocity'])).toEqual(
    await fieldsAfter(scene, 40, {}, ['velocity']),
  );
});

test('a resumed run gives the same bits, with the bodies that came and went', async () => {
  const lasting = (steps) => ({ ...crowd, run: { steps }, output: { every: 75, probesEvery: 25, formats: ['vtk'] } });
  const onStart = (simulation) =>
    simulation.consume(simulation.probes$, async ({ step }) => {
      if (step === 25) await simulation.addEntity('c', { shape: ball([4, 4], 4), membrane: attracted });
      if (step === 50) await simulation.removeEntity('b');
    });
  const [whole, parts] = [folderWith(), folderWith()];
  const { probes } = await record(lasting(150), whole, { onStart });
  await record(lasting(75), parts, { onStart });
  expect((await record(lasting(150), parts, { resume: true })).probes).toEqual(probes);
  expect(probes.skins.bodies.map(({ volume }) => Math.round(Math.sqrt(volume / Math.PI)))).toEqual([5, 4]);
  expect(resultsIn(parts)).toEqual(resultsIn(whole));
});

test('a body that leaves through an outlet raises an event', async () => {
  const entities = {
    in: { face: 'x-', inlet: { velocity: [0.04, 0] } },
    out: { face: 'x+', outlet: { pressure: 0 } },
    wind: { velocity: [0.04, 0] },
    ring: { shape: ball([20, 10], 4), membrane: { stretching: 0.02 } },
  };
  const simulation = await start(box([40, 20], entities, { domain: { size: [40, 20], periodic: ['y'] } }));
  const events = [];
  simulation.events$.subscribe((event) => events.push(event));
  await simulation.advance(700);
  expect(events).toMatchObject([{ type: 'exit', entity: 'ring', face: 'x+' }]);
  expect(Math.abs(events[0].step - 500)).toBeLessThan(20);
  expect(await skins(simulation)).toMatchObject({ count: 0, volume: null });
  expect((await simulation.field('points.ring')).values).toHaveLength(0);
});

test('the linear kernel is chosen in 3D only where it is stable', async () => {
  const scene = (membrane) => box([12, 12, 12], { capsule: { shape: ball([6, 6, 6], 3), membrane } });
  const contextOf = async (membrane) => (await prepareScene(scene(membrane), wasm)).context;
  expect((await contextOf({ stretching: 0.02 })).figures.lattice.get('membrane kernel')).toBe('linear');
  expect((await contextOf({ stretching: 0.3 })).figures.lattice.get('membrane kernel')).toBe('four-point');
  expect([...(await contextOf({ stretching: 0.3, kernel: 'linear' })).warnings].join()).toMatch(
    /may blow up.*four-point/,
  );
});

test('an inner viscosity beyond what the model bears draws a warning', async () => {
  const ring = { shape: ball([8, 8], 4), membrane: { stretching: 0.02, viscosity: 0.5 } };
  const { context } = await prepareScene(box([16, 16], { ring }, { model: 'kinetic-scheme' }), wasm);
  expect([...context.warnings].join()).toMatch(/membrane\.viscosity.*this model bears 0\.33/);
});

test('a modulus follows its param', async () => {
  const ring = { shape: ball([8, 8], 4), membrane: { stretching: 'stiffness', prestretch: 1.1 } };
  const simulation = await start(box([16, 16], { ring }, { params: { stiffness: 0.001 } }));
  const before = (await skins(simulation)).energy;
  simulation.set('stiffness', 0.003);
  await simulation.advance(1);
  expect((await skins(simulation)).energy / before).toBeCloseTo(3, 2);
});

test('a stiff membrane shortens the time step in SI', async () => {
  const scene = (stretching) => ({
    domain: { size: ['1 mm', '1 mm'], cells: [32, 32] },
    fluids: { water: { density: 1000, viscosity: 1e-3 } },
    entities: {
      ring: {
        shape: { type: 'ellipsoid', center: ['0.5 mm', '0.5 mm'], radii: ['0.3 mm', '0.2 mm'] },
        membrane: { stretching, prestretch: 1.1 },
      },
    },
    probes: { skins: { type: 'membrane' } },
    run: { steps: 10 },
  });
  expect((await checkScene(scene('10 N/m'))).dt).toBeLessThan((await checkScene(scene('0.1 N/m'))).dt / 5);
  const simulation = await start(scene('10 N/m'));
  const before = await skins(simulation);
  await simulation.advance(1500);
  const after = await skins(simulation);
  expect(after.energy).toBeLessThan(before.energy);
  expect(after.volume / (Math.PI * 6e-8)).toBeCloseTo(1, 2);
});

describe.each(subjects.filter(({ axes }) => axes === 2))('$name', ({ model, scene }) => {
  test('carries a stretched ring, which rounds itself and holds its fill unless a warning says otherwise', async () => {
    const { drop, ...walls } = scene.entities;
    const membrane = { stretching: 0.05, prestretch: 1.3 };
    const sceneWith = (fill, interfaces) => ({
      ...scene,
      interfaces,
      entities: { ...walls, wind: { velocity: [0.02, 0] }, drop: { shape: drop.shape, fill, membrane } },
      probes: { skins: { type: 'membrane' }, ...(fill && { fill: { type: 'drops', fluid: fill } }) },
    });
    const warnings = [...(await prepareScene(sceneWith(drop.fill, scene.interfaces), wasm)).context.warnings].join();
    const [passive, loose] = [/only carries/, /cannot hold a fill/].map((warning) => warning.test(warnings));
    expect(passive).toBe(model.name === 'transport');
    const weak = scene.interfaces.map((entry) => ({ ...entry, tension: 0.0005 }));
    const simulation = await start(loose ? sceneWith(undefined, scene.interfaces) : sceneWith(drop.fill, weak));
    const before = await skins(simulation);
    await simulation.advance(400);
    const { skins: after, fill = after } = (await simulation.sample()).probes;
    expect(after.deformation < before.deformation / 3).toBe(!passive);
    expect(Math.abs(after.volumeDrift)).toBeLessThan(0.005);
    expect(Math.abs(after.centroid[0] - 12)).toBeLessThan(0.5);
    expect(Math.abs(fill.centroid[0] - after.centroid[0])).toBeLessThan(0.5);
  });
});

test('a viscous interior slows a ring as much under an explicit model as under a lattice Boltzmann one', async () => {
  const shape = { type: 'ellipsoid', center: [12, 12], radii: [8, 5] };
  const entities = { ring: { shape, membrane: { stretching: 0.02, prestretch: 1.4, viscosity: 0.6 } } };
  const found = [];
  for (const model of ['color-gradient', 'allen-cahn-projection']) {
    const simulation = await start(box([24, 24], entities, { model, fluids: { plasma, oil: plasma } }));
    await simulation.advance(200);
    found.push((await skins(simulation)).deformation);
  }
  expect(Math.abs(found[1] / found[0] - 1)).toBeLessThan(0.02);
});
