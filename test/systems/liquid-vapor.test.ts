import { describe, expect, test } from 'vitest';
import { checkScene, evaluate, range } from '../../src/node.js';
import { flatInterface } from '../../systems/liquid-vapor/flat-interface.js';
import * as hexagons from '../../systems/liquid-vapor/hexagons.js';
import { maxwellConstruction } from '../../systems/liquid-vapor/van-der-waals.js';
import { fieldsAfter, largest } from '../support/index.js';

const sceneWith = (model, entities, rest = {}) => ({
  units: 'lattice',
  domain: { size: [1, 48], periodic: ['x'] },
  model,
  fluids: { vapor: { density: 0.33, viscosity: 0.033 }, liquid: { density: 1.29, viscosity: 0.129 } },
  interfaces: [{ between: ['vapor', 'liquid'], tension: model === 'shan-chen' ? 0.0104 : 0.005 }],
  entities,
  run: { steps: 10 },
  ...rest,
});
const check = (...parts) => checkScene(sceneWith(...parts), { backend: 'js' });
const tensionOf = (tension) => ({ interfaces: [{ between: ['vapor', 'liquid'], tension }] });
const pool = { pool: { shape: { type: 'formula', inside: 'y - 24' }, fill: 'liquid' } };
const thermal = 'thermal-van-der-waals';

describe.each(['shan-chen', thermal])('%s', (model) => {
  test("keeps a pool at the scene's densities", async () => {
    const { density, velocity } = await fieldsAfter(sceneWith(model, pool), 4000, {}, ['density', 'velocity']);
    expect(Math.abs(density[0] / 1.29 - 1)).toBeLessThan(2e-3);
    expect(Math.abs(density[47] / 0.33 - 1)).toBeLessThan(2e-3);
    expect(largest(velocity)).toBeLessThan(2e-4);
  });

  test('gives the parabola of a channel with one wall that slips', async () => {
    const entities = { all: { fill: 'liquid' }, lid: { face: 'y+', wall: { slip: true } } };
    const scene = sceneWith(model, entities, { domain: { size: [1, 16], periodic: ['x'] }, force: [1e-5, 0] });
    const { velocity } = await fieldsAfter(scene, 7000, {}, ['velocity']);
    const exact = range(16).map((row) => (1e-5 / 0.258) * (row + 0.5) * (31.5 - row));
    expect(largest(exact.map((speed, row) => velocity[2 * row] - speed)) / exact[15]).toBeLessThan(0.015);
  });

  test('names a tension and a density that it can reach, and then takes them', async () => {
    const named = (attempt, pattern) => attempt.catch(({ message }) => Number(pattern.exec(message)[1]));
    const tension = await named(check(model, pool, tensionOf(0.1)), /it can reach is ([\d.]+\d)/);
    expect(tension).toBeLessThan(0.02);
    expect((await check(model, pool, tensionOf(tension))).model).toBe(model);
    const fluidsWith = (density) => ({
      fluids: { vapor: { density, viscosity: 0.2 * density }, liquid: { density: 1, viscosity: 0.2 } },
    });
    const density = await named(check(model, pool, fluidsWith(0.001)), /density for vapor is ([\d.]+\d)/);
    await expect(check(model, pool, { ...fluidsWith(density), ...tensionOf(1) })).rejects.toThrow(
      /tension that it can/,
    );
  });

  test('warns that a small drop evaporates', async () => {
    const drop = { shape: { type: 'sphere', center: [50, 50], radius: 6 }, fill: 'liquid' };
    const { warnings } = await check(model, { drop }, { domain: { size: [100, 100] } });
    expect(warnings.join()).toMatch(/may vanish/);
  });
});

describe('shan-chen', () => {
  test('has the tension of Chiappini and others at G = −4.3', () => {
    expect(Math.abs(flatInterface(-4.3).tension / 0.0104 - 1)).toBeLessThan(0.02);
  });

  test('meets a tension in SI through its time step, and refuses another step', async () => {
    const drop = { shape: { type: 'sphere', center: [0, 0], radius: '16 um' }, fill: 'liquid' };
    const scene = sceneWith(
      'shan-chen',
      { drop },
      {
        units: 'si',
        domain: { size: ['48 um', '48 um'], spacing: '1 um', periodic: ['x', 'y'] },
        fluids: { vapor: { density: 150, viscosity: 2e-4 }, liquid: { density: 900, viscosity: 2e-3 } },
        ...tensionOf('20 mN/m'),
      },
    );
    const { pressure, 'fraction.liquid': fraction } = await fieldsAfter(scene, 2500, {}, [
      'pressure',
      'fraction.liquid',
    ]);
    const radius = 1e-6 * Math.sqrt(fraction.reduce((sum, value) => sum + value) / Math.PI);
    expect(Math.abs(((pressure[0] - pressure[24 * 49]) * radius) / 0.02 - 1)).toBeLessThan(0.03);
    await expect(checkScene({ ...scene, run: { steps: 1, dt: 1e-8 } })).rejects.toThrow(/let the time step be/);
  });
});

describe(thermal, () => {
  const [u, e] = [[0.07, -0.04], 0.55];
  const momentOf = (f, weight) => evaluate(hexagons.momentOf(f, weight));

  test('has the Maxwell construction', () => {
    const { liquid, vapor, pressure } = maxwellConstruction(({ temperature }) => 0.9 - temperature);
    expect([liquid, vapor, pressure].map((value) => value.toFixed(3))).toEqual(['1.657', '0.426', '0.647']);
  });

  test("has an equilibrium with a Maxwellian's moments up to the flux of energy", () => {
    const f = hexagons.thermalEquilibrium(1.7, u, e);
    const found = hexagons.thermalMoments(f);
    [found.density, ...found.u, found.e].forEach((value, each) =>
      expect(evaluate(value)).toBeCloseTo([1.7, ...u, e][each], 12),
    );
    for (const a of [0, 1]) {
      for (const b of [0, 1])
        expect(momentOf(f, (c) => c[a] * c[b])).toBeCloseTo(1.7 * (u[a] * u[b] + (a === b ? e : 0)), 12);
      const flux = 1.7 * u[a] * (2 * e + (u[0] ** 2 + u[1] ** 2) / 2);
      expect(momentOf(f, (c) => c[a] * hexagons.kineticEnergyOf(c))).toBeCloseTo(flux, 12);
    }
  });

  test('has a forcing that adds momentum, work and heat, and no mass', () => {
    const force = [0.3, 0.2];
    const f = hexagons.thermalForcing(u, e, force, 0.5);
    expect(momentOf(f, () => 1)).toBeCloseTo(0, 12);
    for (const axis of [0, 1]) expect(momentOf(f, (c) => c[axis])).toBeCloseTo(force[axis], 12);
    expect(momentOf(f, hexagons.kineticEnergyOf)).toBeCloseTo(0.5 + u[0] * force[0] + u[1] * force[1], 12);
    expect(momentOf(f, ([x, y]) => x * y)).toBeCloseTo(u[0] * force[1] + u[1] * force[0], 12);
  });

  const heated = async (lid) => {
    const entities = { start: { temperature: 300 }, floor: { face: 'y-', wall: { temperature: 303 } }, lid };
    const scene = sceneWith('auto', entities, {
      precision: 'f64',
      domain: { size: [1, 12], periodic: ['x'] },
      ...tensionOf(0.005),
    });
    return (await fieldsAfter(scene, 5000, {}, ['temperature'])).temperature;
  };

  test('is chosen for heat, and conducts it from wall to wall', async () => {
    const temperature = await heated({ face: 'y+', wall: { temperature: 300 } });
    expect(largest(temperature.map((value, row) => value - 303 + (row + 0.5) / 4))).toBeLessThan(0.01);
  });

  test('lets no heat through a wall that has no temperature, but its friction warms the fluid', async () => {
    const temperature = await heated({ face: 'y+', wall: { velocity: [0.02, 0] } });
    const { lattice } = await check(thermal, { start: { temperature: 300 } });
    const rise = 0.02 ** 2 / (4 * lattice["gas constant, in the scene's units"]);
    const exact = range(12).map((row) => 303 + rise * (1 - (1 - (row + 0.5) / 12) ** 2));
    expect(largest(temperature.map((value, row) => value - exact[row])) / rise).toBeLessThan(0.03);
  });

  test('refuses temperatures and densities that would go unused, or that it cannot hold', async () => {
    const hot = { floor: { face: 'y-', wall: { temperature: 3 } } };
    await expect(check('shan-chen', hot)).rejects.toThrow(/has no heat/);
    await expect(check('lee-binary', { start: { density: 1 } })).rejects.toThrow(/has fixed densities/);
    await expect(check(thermal, hot)).rejects.toThrow(/from 0.4167 to 1.667/);
    await expect(check(thermal, { floor: { face: 'y-', wall: {}, temperature: 1 } })).rejects.toThrow(
      /wall: \{ temperature/,
    );
  });
});
