import { expect, test } from 'vitest';
import { defineModel, math } from '../../src/node.js';
import { start } from '../support/index.js';

/** Two discs of radius 6 that move along x, across a periodic face: apart, together, and apart again. */
const passingDiscs = defineModel({
  name: 'passing-discs',
  summary: 'A given motion.',
  options: {},
  decline: () => undefined,
  timeStep: () => 1,
  build(_, context) {
    const { world } = context;
    const value = ({ position: [x, y] }) =>
      math`(min(${x}, 64 - ${x}) - abs(12 - 0.02 * ${world.time}))^2 + (${y} - 10)^2 < 36 ? 1 : 0`;
    context.addField({ name: 'fraction.water', shape: 'scalar', kind: 'number', value });
    return [];
  },
});

test('drops that merge and part raise one event each, with their place and volumes', async () => {
  const fluid = { density: 1, viscosity: 0.1 };
  const scene = {
    units: 'lattice',
    domain: { size: [64, 20], periodic: ['x'] },
    model: 'passing-discs',
    fluids: { oil: fluid, water: fluid },
    run: { steps: 1200 },
  };
  const simulation = await start(scene, { plugins: [{ models: [passingDiscs] }] });
  const events = [];
  simulation.events$.subscribe((event) => events.push(event));
  await simulation.run();
  expect(events.map(({ type, fluid, count }) => [type, fluid, count])).toEqual([
    ['coalescence', 'water', 1],
    ['break-up', 'water', 2],
  ]);
  for (const [index, contact] of [300, 900].entries()) {
    const { step, position, parts } = events[index];
    expect(Math.abs(step - contact)).toBeLessThanOrEqual(50);
    expect(Math.min(position[0], 64 - position[0])).toBeCloseTo(0);
    expect(parts.map((part) => Math.abs(part / (36 * Math.PI) - 1) < 0.05)).toEqual([true, true]);
  }
});
