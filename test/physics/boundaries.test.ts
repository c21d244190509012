import { describe, expect, test } from 'vitest';
import { checkScene, range, runScene } from '../../src/node.js';
import { arrayDrag, packPermeability } from '../../src/validation/cases/obstacles.js';
import { fieldsAfter, largest, quickest, start } from '../support/index.js';

const wasm = { backend: 'wasm', threads: 1 };
const [length, height, viscosity] = [24, 12, 0.2];

const channel = (entities, more = {}) => ({
  units: 'lattice',
  precision: 'f64',
  domain: { size: [length, height] },
  fluids: { oil: { density: 1, viscosity } },
  entities,
  probes: { through: { type: 'flux', axis: 'x', position: 18 } },
  run: { steps: 6000 },
  ...more,
});

/** The largest departure from a profile along x, over its peak, beyond the first cells. */
async function profileError(scene, exact) {
  const { velocity } = await fieldsAfter(scene, scene.run.steps, {}, ['velocity']);
  const errors = velocity.map((value, index) => value - (index % 2 ? 0 : exact(Math.floor(index / 2 / length) + 0.5)));
  return largest(errors.filter((_, index) => Math.floor(index / 2) % length >= 5)) / largest(range(height).map(exact));
}

const parabola = (mean) => (y) => (6 * mean * y * (height - y)) / height ** 2;
const drivenBy = (drop) => parabola((drop * height ** 2) / (12 * viscosity * length));

describe('developed channel flow', () => {
  test.each([{ pressure: 0 }, {}])('passes from a parabolic inlet to the outlet %j', async (outlet) => {
    const scene = channel({
      in: { face: 'x-', inlet: { flowRate: 0.24, profile: 'parabolic' } },
      out: { face: 'x+', outlet },
    });
    expect(await profileError(scene, parabola(0.02))).toBeLessThan(0.01);
  });

  test('forms between two pressures, however high their level', async () => {
    const scene = channel({
      in: { face: 'x-', outlet: { pressure: 50.002 } },
      out: { face: 'x+', outlet: { pressure: 50 } },
    });
    expect(await profileError(scene, drivenBy(0.002))).toBeLessThan(1e-3);
    expect((await fieldsAfter(scene, 3000, {}, ['pressure'])).pressure[0]).toBeCloseTo(50.002 - 0.001 / length, 7);
  });

  test('is exact under a periodic pressure drop, which the walls bear', async () => {
    const entities = { drive: { face: 'x-', pressureDrop: 0.002 }, floor: { face: 'y-', wall: {} } };
    const probes = { load: { type: 'force', entity: 'floor' }, darcy: { type: 'permeability' } };
    const scene = channel(entities, { domain: { size: [length, height], periodic: ['x'] }, probes });
    expect(await profileError(scene, drivenBy(0.002))).toBeLessThan(1e-9);
    const { load, darcy } = (await runScene(scene, wasm)).probes;
    expect(load.force[0]).toBeCloseTo((0.002 * height) / 2, 9);
    expect(darcy.permeability / (height ** 2 / 12)).toBeCloseTo(1, 2);
  });

  // Slip is of second order on a face, and of first order on a shape.
  test.each([
    ['a face', { face: 'y+' }, height, 1e-3],
    ['a shape', { shape: { type: 'box', min: [-9, 10], max: [99, 99] } }, 10, 0.05],
  ])('is half a parabola under %s that slips', async (_, place, top, tolerance) => {
    const scene = channel(
      { top: { ...place, wall: { slip: true } } },
      { domain: { size: [length, height], periodic: ['x'] }, force: [1e-5, 0] },
    );
    expect(await profileError(scene, (y) => (y < top ? (1e-5 * y * (2 * top - y)) / (2 * viscosity) : 0))).toBeLessThan(
      tolerance,
    );
  });

  test('rests at a wall that lies between cells', async () => {
    const top = { shape: { type: 'box', min: [-9, 10.3], max: [99, 99] }, wall: {} };
    const scene = channel({ top }, { domain: { size: [length, height], periodic: ['x'] }, force: [1e-5, 0] });
    expect(await profileError(scene, (y) => Math.max(0, (1e-5 * y * (10.3 - y)) / (2 * viscosity)))).toBeLessThan(0.02);
  });
});

describe('an inlet', () => {
  const out = { face: 'x+', outlet: { pressure: 0 } };

  test.each(['uniform', 'parabolic'])(
    'that is half blocked keeps the solid and delivers its flow rate (%s)',
    async (profile) => {
      const block = { shape: { type: 'box', min: [-1, -1], max: [6, 6] }, wall: {} };
      const simulation = await start(channel({ block, in: { face: 'x-', inlet: { flowRate: 0.1, profile } }, out }));
      expect((await simulation.run()).probes.through.total).toBeCloseTo(0.1, 3);
      expect((await simulation.field('solid')).values.filter(Boolean).length).toBe(36);
    },
  );

  test.each([
    ['part of a face', { face: 'y-', shape: { type: 'box', min: [3, -1], max: [8, 1] } }],
    ['a shape', { shape: { type: 'sphere', center: [6, 6], radius: 3 } }],
  ])('on %s follows a flow rate that changes in time', async (_, place) => {
    const scene = channel({ in: { ...place, inlet: { flowRate: 't < 3000 ? 0.02 : 0.05' } }, out });
    const simulation = await start(scene);
    await simulation.advance(2900);
    expect((await simulation.sample()).probes.through.total).toBeCloseTo(0.02, 4);
    expect((await simulation.run()).probes.through.total).toBeCloseTo(0.05, 4);
  });

  test.each([{ pressure: 0 }, {}])('sends a drop out through the outlet %j', async (outlet) => {
    const fluid = { density: 1, viscosity: 0.1 };
    const drop = { shape: { type: 'sphere', center: [30, 12], radius: 7 }, fill: 'water' };
    const scene = channel(
      { in: { face: 'x-', inlet: { velocity: [0.01, 0], profile: 'parabolic' } }, out: { face: 'x+', outlet }, drop },
      {
        domain: { size: [50, 24] },
        fluids: { oil: fluid, water: fluid },
        interfaces: [{ between: ['oil', 'water'], tension: 0.01 }],
        probes: { through: { type: 'flux', axis: 'x', position: 40 }, share: { type: 'saturation' } },
      },
    );
    const { through, share } = (await runScene(scene, quickest)).probes;
    expect(share.water).toBeLessThan(1e-4);
    expect(through.oil).toBeCloseTo(0.24, 2);
  });
});

test('a turning cylinder in a ring feels the torque of circular Couette flow', async () => {
  const [inner, outer, spin, middle] = [8, 18, 1e-3, 20];
  const scene = channel(
    {
      rotor: {
        shape: { type: 'sphere', center: [middle, middle], radius: inner },
        wall: { velocity: [`-${spin} * (y - ${middle})`, `${spin} * (x - ${middle})`] },
      },
      ring: { shape: { type: 'formula', inside: `${outer ** 2} - (x - ${middle})^2 - (y - ${middle})^2` }, wall: {} },
    },
    { domain: { size: [40, 40] }, probes: { load: { type: 'force', entity: 'rotor' } }, run: { steady: 1e-7 } },
  );
  const { probes, stopped } = await runScene(scene, wasm);
  expect(stopped).toBe('steady');
  expect(
    probes.load.torque / ((-4 * Math.PI * viscosity * spin * inner ** 2) / (1 - (inner / outer) ** 2)),
  ).toBeCloseTo(1, 1.5);
});

test('an array of spheres has the drag of Zick and Homsy (1982)', async () => {
  expect(Math.abs((await arrayDrag(0.125, 20, quickest)) / 4.292 - 1)).toBeLessThan(0.02);
});

test('with TRT, permeability does not depend on the viscosity', async () => {
  expect((await packPermeability(0.5, 12, quickest)) / (await packPermeability(0.05, 12, quickest))).toBeCloseTo(1, 3);
});

test.each([
  [
    { a: { face: 'x-', inlet: { velocity: [0.01, 0] } } },
    /entities\.a\.face: x- is periodic, so it cannot have this inlet/,
  ],
  [{ a: { face: 'y+', wall: { velocity: [0, 0.01] } } }, /cannot move along its normal/],
  [{ a: { face: 'y+', inlet: {} } }, /either "velocity" or "flowRate"/],
  [{ a: { face: 'y+', wall: {}, outlet: {} } }, /cannot be both wall and outlet/],
  [{ a: { wall: {} } }, /it has no place/],
  [{ a: { face: 'y+', wall: { contactAngle: { oyl: 60 } } } }, /Did you mean "oil"/],
  [{ a: { face: 'y+', pressureDrop: 1 } }, /whole periodic face/],
])('refuses %j', async (entities, message) => {
  await expect(
    checkScene(channel(entities, { domain: { size: [length, height], periodic: ['x'] } }), wasm),
  ).rejects.toThrow(message);
});
