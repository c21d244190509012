import { expect, test } from 'vitest';
import { start } from '../support/index.js';

const ball = (center, radius, fill = 'melt') => ({ shape: { type: 'sphere', center, radius }, fill });
const fluid = { density: 1000, viscosity: 0.1 };

async function probesOf(scene) {
  const simulation = await start({
    model: { type: 'color-gradient', start: 'equilibrium' },
    run: { steps: 1 },
    ...scene,
  });
  return (await simulation.sample()).probes;
}

test.each([2, 3])('in %dD, a column and three drops have their lengths and diameters', async (axes) => {
  const mm = (...values) => values.slice(0, axes).map((value) => value / 1000);
  const { jet, spray } = await probesOf({
    domain: { size: mm(80, 20, 20), spacing: '1 mm' },
    fluids: { pool: fluid, melt: fluid },
    interfaces: [{ between: ['pool', 'melt'], tension: 0.01 }],
    entities: {
      nozzle: {
        face: 'x+',
        shape: ball(mm(80, 10, 10), 0.004).shape,
        inlet: { velocity: mm(-1, 0, 0), fluid: 'melt' },
      },
      column: { shape: { type: 'box', min: mm(59.25, 6, 6), max: mm(90, 14, 14) }, fill: 'melt' },
      small: ball(mm(50, 10, 10), 0.00425),
      middle: ball(mm(35, 10, 10), 0.00525),
      large: ball(mm(15, 10, 10), 0.00625),
    },
    probes: { jet: { type: 'jet', inlet: 'nozzle' }, spray: { type: 'fragments', fluid: 'melt', binWidth: '5 mm' } },
  });
  expect(jet.breakupLength).toBeCloseTo(0.02075, 5);
  expect(jet.penetration).toBeCloseTo(0.07125, 3);
  const diameters = [0.0085, 0.0105, 0.0125];
  const moment = (power) => diameters.reduce((total, diameter) => total + diameter ** power, 0);
  expect(spray.count).toBe(3);
  expect(spray.massMedianDiameter).toBeCloseTo(axes === 2 ? 0.0105 : 0.0125, 3);
  expect(spray.sauterDiameter / (moment(axes) / moment(axes - 1))).toBeCloseTo(1, 1);
  expect(spray.distribution.map(({ count }) => count)).toEqual([0, 1, 2]);
  expect(spray.distribution[1].massShare).toBeCloseTo(0.0085 ** axes / moment(axes), 2);
});

test('a lens cut from two circles has their angles', async () => {
  const { angles } = await probesOf({
    model: 'auto',
    domain: { size: [96, 48], spacing: 1 },
    fluids: { below: fluid, above: fluid, lens: fluid },
    interfaces: [{ between: ['below', 'above'], tension: 0.01 }],
    entities: {
      layer: { shape: { type: 'formula', inside: '24 - y' }, fill: 'above' },
      // Each arc meets the level at 60°.
      drop: { shape: { type: 'intersection', of: [9, 39].map((y) => ball([48, y], 30).shape) }, fill: 'lens' },
    },
    probes: { angles: { type: 'junction', fluids: ['lens', 'above', 'below'] } },
  });
  for (const angle of Object.values(angles)) expect(Math.abs(angle - 120)).toBeLessThan(1.5);
});
