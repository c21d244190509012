import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkScene, defineModel, definePlugin, evaluate } from '../../src/node.js';
import { numbered } from '../../src/node/files.js';
import { powerLawError } from '../../src/validation/cases/power-law.js';
import { startUpHistory } from '../../src/validation/cases/viscoelastic.js';
import { channel, integrated, profileOf } from '../../src/validation/channels.js';
import { realizable } from '../../systems/rheology/tensor.js';
import { fieldsAfter, folderWith, largest, largestDifference, start } from '../support/index.js';
import { record, resultsIn } from '../support/runs.js';

const options = { backend: 'wasm', threads: 1 };
const bingham = { type: 'herschel-bulkley', yieldStress: 2e-4, consistency: 0.1 };

/** A rheometer in SI: a gap of 1 mm, sheared at 20 per second from the start. */
function rheometer(viscosity, model = 'single-phase', axes = 2) {
  const along = (speed) => [0, speed, 0].slice(0, axes);
  return {
    params: { thinning: 0.6 },
    domain: {
      size: [1e-3, 1.25e-4, 1.25e-4].slice(0, axes),
      spacing: 1.25e-4,
      periodic: ['y', 'z'].slice(0, axes - 1),
    },
    model,
    fluids: { sample: { density: 1000, viscosity } },
    entities: { plate: { face: 'x+', wall: { velocity: along(0.02) } }, shear: { velocity: along('20 * x') } },
    run: { time: 0.1 },
  };
}

const expectEverywhere = (values, expected, share = 2e-3) =>
  expect(largest(values.map((value) => value / expected - 1))).toBeLessThan(share);

describe('in a rheometer', () => {
  const thinning = { type: 'power-law', consistency: '300 mPa s^0.6', index: 'thinning' };
  test.each([
    ['single-phase', 2, thinning, 0.3 * 20 ** -0.4],
    ['kinetic-scheme', 2, { type: 'power-law', consistency: 0.001, index: 3 }, 0.4],
    [
      'single-phase',
      3,
      { type: 'carreau', zero: 0.5, infinite: 0.1, time: '50 ms', index: 0.5 },
      0.1 + 0.4 * 2 ** -0.25,
    ],
    [
      'single-phase',
      2,
      { type: 'herschel-bulkley', yieldStress: '2 Pa', consistency: 0.1, index: 1.5 },
      0.1 + 0.1 * 20 ** 0.5,
    ],
  ])('%s in %iD gives the viscosity of %j from the first frame on', async (model, axes, law, expected) => {
    const simulation = await start(rheometer(law, model, axes));
    for (const steps of [0, 200]) {
      await simulation.advance(steps);
      expectEverywhere((await simulation.field('viscosity')).values, expected);
      expectEverywhere((await simulation.field('shearRate')).values, 20);
    }
  });

  test('a law follows a param that changes during the run', async () => {
    const simulation = await start(rheometer({ ...thinning, consistency: 0.3 }));
    simulation.set('thinning', 0.8);
    await simulation.advance(500);
    expectEverywhere((await simulation.field('viscosity')).values, 0.3 * 20 ** -0.2);
  });

  test.each([true, false])(
    'a Maxwell fluid has its shear stress, and a normal stress if convected is %s',
    async (convected) => {
      const simulation = await start(
        rheometer({ type: 'maxwell', polymer: 0.2, solvent: 0.05, relaxationTime: 0.01, convected }),
      );
      await simulation.run();
      const frame = await simulation.frame(['stress.xy', 'stress.yy', 'viscosity']);
      const [shear, normal, viscosity] = frame.fields.map(({ values }) => values);
      expectEverywhere(shear, 0.2 * 20);
      expectEverywhere(viscosity, 0.25);
      expect(largest(normal)).toBeCloseTo(convected ? 2 * 0.2 * 0.01 * 20 ** 2 : 0, 1);
    },
  );
});

describe('in a channel', () => {
  test('a power law converges at second order under kinetic-scheme', async () => {
    const [coarse, fine] = [
      await powerLawError('kinetic-scheme', 1.25, 8, options),
      await powerLawError('kinetic-scheme', 1.25, 16, options),
    ];
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.7);
    expect(fine).toBeLessThan(0.005);
  });

  test.each(['single-phase', 'cahn-hilliard'])('a Bingham fluid has its plug under %s', async (model) => {
    const scene = channel(model, 40, bingham, 2e-5);
    if (model !== 'single-phase') scene.fluids.absent = { density: 1, viscosity: 0.1 };
    const { velocity, yielded } = await fieldsAfter(scene, 12000, {}, ['velocity', 'yielded']);
    const exact = (distance) => integrated((each) => Math.max(0, 2e-5 * each - 2e-4) / 0.1, distance, 20);
    const expected = profileOf(velocity, 40).map((_, cell) => exact(Math.abs(cell - 19.5)));
    expect(largestDifference(profileOf(velocity, 40), expected)).toBeLessThan(0.03 * exact(0));
    expect(yielded.map(Math.round).join('')).toMatch(/^1{9,11}0+1{9,11}$/);
  });

  test('a Bingham fluid rests below its yield stress', async () => {
    const { velocity, yielded } = await fieldsAfter(channel('single-phase', 20, bingham, 1.5e-5), 3000);
    expect(largest(yielded)).toBe(0);
    expect(largest(velocity)).toBeLessThan((0.003 * 1.5e-5 * 100) / (2 * 0.1));
  });

  test('a Maxwell fluid overshoots as Waters and King found', async () => {
    const history = await startUpHistory('single-phase', 1 / 9, 64, options);
    expect(largest(history.map(({ found }) => found))).toBeGreaterThan(1.6);
    expect(largest(history.map(({ found, exact }) => found - exact))).toBeLessThan(0.02);
  });
});

test('a Maxwell fluid without solvent bears the corners of a lid', async () => {
  const fluids = { melt: { density: 1, viscosity: { type: 'maxwell', polymer: 0.2, relaxationTime: 1000 } } };
  const entities = { lid: { face: 'y+', wall: { velocity: [0.025, 0] } } };
  const scene = { units: 'lattice', domain: { size: [24, 24] }, fluids, entities, run: { steps: 1 } };
  const { velocity } = await fieldsAfter(scene, 4000, {}, ['velocity']);
  expect(largest(velocity)).toBeGreaterThan(0.01);
  expect(largest(velocity)).toBeLessThan(0.025);
});

test('the force on a plate counts the polymer and the solvent', async () => {
  const scene = rheometer({ type: 'maxwell', polymer: 0.2, solvent: 0.01, relaxationTime: 0.01 });
  const simulation = await start({ ...scene, probes: { drag: { type: 'force', entity: 'plate' } } });
  expectEverywhere([(await simulation.run()).probes.drag.force[1]], -0.21 * 20 * 1.25e-4);
});

test('a yield-stress drop in a Maxwell fluid resumes to the same bits', async () => {
  const fluids = {
    melt: { density: 1, viscosity: { type: 'maxwell', polymer: 0.1, relaxationTime: 50 } },
    paste: { density: 1, viscosity: bingham },
  };
  const scene = {
    units: 'lattice',
    domain: { size: [24, 20], periodic: ['x'] },
    fluids,
    interfaces: [{ between: ['melt', 'paste'], tension: 0.005 }],
    entities: {
      lid: { face: 'y+', wall: { velocity: [0.02, 0] } },
      drop: { shape: { type: 'sphere', center: [12, 10], radius: 6 }, fill: 'paste' },
    },
    run: { steps: 62, checkpointEvery: 31 },
    output: { every: 31, fields: ['velocity', 'viscosity', 'stress.xy'], formats: ['vtk'] },
  };
  const out = folderWith();
  await record(scene, out);
  const expected = resultsIn(out);
  rmSync(join(out, 'checkpoints', numbered('checkpoint', 62, 'bin')));
  rmSync(join(out, 'vtk', numbered('fields', 62, 'vti')));
  let from;
  await record(scene, out, { resume: true, onStart: ({ instant }) => (from = instant.step) });
  expect([from, resultsIn(out)]).toEqual([31, expected]);
});

test('a stress that no stretch can give is brought back, and another is left alone', () => {
  expect(realizable([3, 5, 0], 1).map(evaluate)).toEqual([3, 2, 0]);
  expect(realizable([-2, 1, 0], 1).map((value) => evaluate(value) + 0)).toEqual([-1, 0, 0]);
  expect(realizable([3, -1, 0], 1).map(evaluate)).toEqual([3, -1, 0]);
});

test('kinetic-scheme carries a plug between faces that slip, from an inlet to an outlet', async () => {
  const slip = { slip: true };
  const { velocity } = await fieldsAfter(
    {
      units: 'lattice',
      domain: { size: [12, 6] },
      model: 'kinetic-scheme',
      fluids: { water: { density: 1, viscosity: 0.3 } },
      entities: {
        floor: { face: 'y-', wall: slip },
        roof: { face: 'y+', wall: slip },
        pump: { face: 'x-', inlet: { flowRate: 0.12 } },
        drain: { face: 'x+', outlet: { pressure: 0 } },
      },
      run: { steps: 1 },
    },
    2000,
  );
  expect(largest(velocity.map((value, index) => value - (index % 2 ? 0 : 0.02)))).toBeLessThan(1e-5);
});

describe('check', () => {
  const check = (scene, more = {}) => checkScene(scene, { backend: 'js', ...more });

  test.each([
    [{ type: 'power-law', consistency: '1 Pa s', index: 0.5 }, /viscosity\.consistency: expected .*s\^1\.5/],
    [{ type: 'power-law', consistency: 1, index: 0 }, /viscosity\.index: 0 is impossible/],
    [{ type: 'powerlaw', consistency: 1, index: 1 }, /Did you mean "power-law"/],
    [{ type: 'maxwell', polymer: 0, relaxationTime: 1 }, /no viscosity at all/],
    [{ ...bingham, least: 2, most: 1 }, /viscosity\.least: it is greater than "most"/],
  ])('refuses %j', (law, message) => expect(check(rheometer(law))).rejects.toThrow(message));

  test('makes a model that knows no laws decline, and names those that do', async () => {
    const own = defineModel({
      name: 'own',
      summary: '',
      options: {},
      decline: () => undefined,
      timeStep: () => 1,
      build: () => [],
    });
    await expect(check(rheometer(bingham, 'own'), { plugins: [definePlugin({ models: [own] })] })).rejects.toThrow(
      /takes Newtonian fluids only, and "sample" is a herschel-bulkley fluid\. These can: single-phase/,
    );
  });

  test('warns when the model cannot make unyielded fluid thick enough', async () => {
    const { warnings } = await check(channel('kinetic-scheme', 20, bingham, 4e-5));
    expect(warnings.join()).toMatch(/caps its viscosity/);
    expect((await check(channel('single-phase', 20, bingham, 4e-5))).warnings).toEqual([]);
  });

  test('shows that kinetic-scheme takes less memory than populations do', async () => {
    const cube = (model) => ({
      ...rheometer(0.1, model, 3),
      domain: { size: [1, 1, 1], cells: [128, 128, 128] },
      entities: {},
    });
    const [kinetic, lattice] = [await check(cube('kinetic-scheme')), await check(cube('single-phase'))];
    expect(kinetic.memory).toBeLessThan(0.6 * lattice.memory);
  });
});
