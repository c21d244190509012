import { expect, test } from 'vitest';
import {
  frontCases,
  history,
  parasiticCurrents,
  spikeRatio,
  staticDrop,
  volumeError,
} from '../../src/validation/cases/fronts.js';
import { largest, start } from '../support/index.js';

const options = { backend: 'wasm', threads: 1 };
const sphere = (center, radius) => ({ type: 'sphere', center, radius });

function scene(size, entities, steps, extra = {}) {
  return {
    units: 'lattice',
    domain: { size, periodic: ['x'] },
    model: 'front-tracking',
    fluids: { oil: { density: 1, viscosity: 0.2 }, water: { density: 1, viscosity: 0.2 } },
    interfaces: [{ between: ['oil', 'water'], tension: 0.12 }],
    entities,
    probes: { front: { type: 'front', entity: 'drop' } },
    run: { steps },
    ...extra,
  };
}

test("Zalesak's disk keeps its area through 60 reconstructions", async () => {
  const checks = await frontCases.find(({ name }) => name === 'front-zalesak-disk').run(options);
  expect(checks.map(({ passed }) => passed)).toEqual([true, true]);
});

test('a vortex that reverses brings the circle back', async () => {
  const { samples } = await history('vortex-in-a-box', options, 2, { cells: 32, period: 2 });
  expect(samples[1].front.roundness).toBeLessThan(0.6);
  expect(samples[2].front.roundness).toBeGreaterThan(0.995);
  expect(samples[2].front.centroid[1]).toBeCloseTo(0.75, 3);
  expect(volumeError(samples)).toBeLessThan(0.05);
});

test("a water drop in air obeys Laplace's law, and rests better with compact curvature", async () => {
  const compact = await parasiticCurrents(await start(staticDrop('compact', 22)));
  const hybrid = await parasiticCurrents(await start(staticDrop('hybrid', 22)));
  expect(Math.abs(compact.jump / 8 - 1)).toBeLessThan(0.01);
  expect(largest(hybrid.speeds) / largest(compact.speeds)).toBeGreaterThan(2);
  expect(spikeRatio(compact.speeds)).toBeLessThan(1.5);
});

test('a bubble rises as Hysing and others (2009) found, on half of the usual cells', async () => {
  const { samples } = await history('tracked-bubble', options, 30, { cells: 32 });
  expect(Math.abs(samples[30].front.centroid[1] / 1.081 - 1)).toBeLessThan(0.01);
  expect(Math.abs(largest(samples.map(({ bubble }) => bubble.velocity[1])) / 0.2417 - 1)).toBeLessThan(0.02);
  expect(volumeError(samples)).toBeLessThan(0.1);
});

test('two layers between a resting and a moving wall carry the same shear stress', async () => {
  const entities = {
    lid: { face: 'y+', wall: { velocity: [0.05, 0] } },
    drop: { shape: { type: 'box', min: [0, 0], max: [4, 6] }, fill: 'water' },
  };
  const fluids = { oil: { density: 1, viscosity: 0.3 }, water: { density: 2, viscosity: 1.2 } };
  const simulation = await start(scene([4, 16], entities, 600, { fluids }));
  await simulation.run();
  const { values } = await simulation.field('velocity');
  const stress = 0.05 / (6 / 1.2 + 10 / 0.3);
  expect(values[0] / ((0.5 * stress) / 1.2)).toBeCloseTo(1, 1);
  expect(values[2 * 4 * 10] / (0.05 - (5.5 * stress) / 0.3)).toBeCloseTo(1, 1);
});

test.each([60, 130])('a drop on a wall takes a contact angle of %i°', async (angle) => {
  const entities = {
    floor: { face: 'y-', wall: { slip: true, contactAngle: { water: angle } } },
    drop: { shape: sphere([30, 0], 7), fill: 'water' },
  };
  const simulation = await start(scene([32, 16], entities, 600));
  const { probes } = await simulation.run();
  const height = largest((await simulation.field('points.drop')).values.filter((_, index) => index % 2));
  const [area, radians] = [(Math.PI * 49) / 2, (angle * Math.PI) / 180];
  const exact = Math.sqrt(area / (radians - Math.sin(2 * radians) / 2)) * (1 - Math.cos(radians));
  expect(Math.abs(height / exact - 1)).toBeLessThan(0.02);
  expect(probes.front.volume / area).toBeCloseTo(1, 2);
});

test('two drops that meet merge, say so, and keep their area', async () => {
  const entities = {
    drop: { shape: sphere([12, 12], 7), fill: 'water', velocity: [0.1, 0] },
    other: { shape: sphere([28, 12], 7), fill: 'water', velocity: [-0.1, 0] },
  };
  const fluids = { oil: { density: 1, viscosity: 0.05 }, water: { density: 20, viscosity: 2 } };
  const interfaces = [{ between: ['oil', 'water'], tension: 1 }];
  const { samples, events } = await history(scene([40, 24], entities, 300, { fluids, interfaces }), options, 30);
  expect(events).toContain('coalescence');
  expect(samples[0].front.roundness).toBeCloseTo(Math.SQRT1_2, 2);
  expect(largest(samples.map(({ front }) => front.roundness))).toBeGreaterThan(0.98);
  expect(volumeError(samples)).toBeLessThan(0.5);
});
