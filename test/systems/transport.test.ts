import { describe, expect, test } from 'vitest';
import { checkScene, evaluate, range, velocitySets } from '../../src/node.js';
import { orderEquilibrium } from '../../systems/transport/populations.js';
import { fieldsAfter, largest, largestDifference, start } from '../support/index.js';

const fluids = { outside: { density: 1, viscosity: 0.1 }, inside: { density: 1, viscosity: 0.1 } };
const disc = { shape: { type: 'sphere', center: [16, 16], radius: 8 }, fill: 'inside' };
const carried = (options, entities = {}, rest = {}) => ({
  units: 'lattice',
  domain: { size: [32, 32], periodic: ['x', 'y'] },
  model: { type: 'transport', ...options },
  fluids,
  entities: { stream: { velocity: [0.02, 0.02] }, disc, ...entities },
  run: { steps: 2000 },
  ...rest,
});
const total = (values) => values.reduce((sum, value) => sum + value, 0);

test.each(Object.values(velocitySets))('the order parameter’s equilibrium on $name has its moments', (set) => {
  const axes = range(set.dimensions);
  const [velocity, drift] = [
    [0.03, -0.02, 0.01],
    [0.1, 0.2, -0.15],
  ].map((vector) => vector.slice(0, set.dimensions));
  const g = set
    .join(orderEquilibrium(set, { order: 0.6, velocity, mobility: 0.02, potential: 0.4, drift }), 0.61)
    .map(evaluate);
  const moment = (...powers) =>
    total(set.map(({ c, index }) => powers.reduce((product, axis) => product * c[axis], g[index])));
  expect(moment()).toBeCloseTo(0.61, 12);
  for (const a of axes) {
    expect(moment(a)).toBeCloseTo(0.6 * velocity[a] + 0.02 * drift[a], 12);
    for (const b of axes)
      expect(moment(a, b)).toBeCloseTo(
        0.6 * velocity[a] * velocity[b] + (a === b ? Math.sqrt(12) * 0.02 * 0.4 : 0),
        12,
      );
  }
});

describe('transport', () => {
  /** After one lap of the box, the share of the disc that is out of place. */
  async function errorOf(options) {
    const simulation = await start(carried(options));
    const before = (await simulation.field('fraction.inside')).values.slice();
    await simulation.advance(1600);
    const after = (await simulation.field('fraction.inside')).values;
    return total(before.map((value, cell) => Math.abs(value - after[cell]))) / total(before);
  }

  test.each(['allen-cahn', 'cahn-hilliard'])(
    'brings a disc back by %s, best at the higher orders',
    async (equation) => {
      const second = await errorOf({ equation, scheme: 'finite-volume', orders: 2 });
      for (const scheme of ['lattice', 'finite-volume'])
        expect(await errorOf({ equation, scheme })).toBeLessThan(Math.min(0.02, second / 2));
    },
  );

  test('names the same scheme by its type and by its orders', async () => {
    const [typed, spelled] = await Promise.all(
      [5, { gradient: 2, advection: 2, diffusion: 2, time: 1 }].map((orders) =>
        fieldsAfter(carried({ scheme: 'finite-volume', orders }), 50, {}, ['fraction.inside']),
      ),
    );
    expect(largestDifference(typed['fraction.inside'], spelled['fraction.inside'])).toBe(0);
  });

  test.each(['lattice', 'finite-volume'])(
    'follows a velocity in time on the %s scheme, and lets fluid in',
    async (scheme) => {
      const entities = {
        stream: { velocity: ['t / 10000', 0] },
        disc: { ...disc, fill: 'outside' },
        feed: { face: 'x-', inlet: { velocity: [0, 0], fluid: 'inside' } },
        drain: { face: 'x+', outlet: {} },
      };
      const scene = carried({ scheme }, entities, { domain: { size: [32, 4], periodic: ['y'] }, run: { steps: 500 } });
      const { 'density.inside': inside } = await fieldsAfter(scene, 500, {}, ['density.inside']);
      expect(total(inside) / 4).toBeCloseTo(500 ** 2 / 20000, 1);
      expect(inside[2]).toBeCloseTo(1, 1);
    },
  );

  test('says what it cannot do, and what it leaves out', async () => {
    const check = (...parts) => checkScene(carried(...parts), { backend: 'js' });
    await expect(check({}, { disc: { ...disc, velocity: [0, 0.01] } })).rejects.toThrow(
      /one velocity.*color-gradient/s,
    );
    await expect(check({ orders: 3 })).rejects.toThrow(/scheme: finite-volume/);
    await expect(check({}, { stream: { velocity: [0.5, 0] } })).rejects.toThrow(/0.500 cells a step/);
    expect((await check({}, {}, { gravity: [0, -1e-5] })).warnings.join()).toMatch(/leaves out gravity/);
  });
});

test('conservative-level-set gives a drop its Laplace pressure and its width', async () => {
  const interfaces = [{ between: ['outside', 'inside'], tension: 0.01 }];
  const entities = { disc: { ...disc, shape: { type: 'sphere', center: [24, 24], radius: 14 } } };
  const domain = { size: [48, 48], periodic: ['x', 'y'] };
  const scene = carried({}, {}, { model: 'conservative-level-set', domain, interfaces, entities });
  const { pressure, 'fraction.inside': fraction } = await fieldsAfter(scene, 1500, {}, ['pressure', 'fraction.inside']);
  expect(Math.abs(((pressure[24 * 49] - pressure[0]) * 14) / 0.01 - 1)).toBeLessThan(0.04);
  const radius = Math.sqrt(14 ** 2 - Math.PI ** 2 / 3);
  const exact = range(24).map((x) => 0.5 + 0.5 * Math.tanh((radius - Math.hypot(x + 0.5, 0.5)) / 2));
  expect(largest(exact.map((value, x) => value - fraction[24 * 49 + x]))).toBeLessThan(0.02);
});
