import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../src/node.js';
import { tutorials } from './docs/blocks.js';
import {
  fieldsAfter,
  folderWith,
  largest,
  largestDifference,
  meniscus,
  requireBackend,
  start,
} from './support/index.js';

const { checkScene, defineComponent, defineModel, definePlugin, Force, vector, z } = library;

const { dyeCode, dyeScene, controlCode, controlScene } = tutorials;

/** Runs the command line in a folder that has no node_modules. */
function runIn(files, scene, backend = 'wasm') {
  const folder = folderWith(files);
  const { status, stderr } = meniscus(['run', scene, '--out', 'out', '--threads', '1', '--backend', backend], folder);
  expect(status, stderr).toBe(0);
  return { folder, ...JSON.parse(readFileSync(join(folder, 'out', 'summary.json'), 'utf8')) };
}

describe('the tutorials', () => {
  test('the dye is carried, and spreads as the exact solution does', () => {
    const { folder, probes } = runIn({ 'dye.js': dyeCode, 'dye.yaml': dyeScene }, 'dye.yaml');
    expect(probes.ink.total / (Math.PI * 64)).toBeCloseTo(1, 2);
    expect(probes.ink.peak).toBeCloseTo(1 - Math.exp(-64 / (4 * 0.05 * 400)), 2);
    const bytes = readFileSync(join(folder, 'out', 'npy', 'dye-00000400.npy'));
    const values = new Float32Array(Uint8Array.from(bytes.subarray(-4 * 96 * 64)).buffer);
    const moment = values.reduce((sum, value, cell) => sum + value * ((cell % 96) + 0.5), 0);
    expect(moment / probes.ink.total).toBeCloseTo(30 + 0.02 * 400, 1);
  });

  test("the controller finds the channel's speed", () => {
    const files = { 'control.js': controlCode, 'control.yaml': controlScene };
    const { gauge } = runIn(files, 'control.yaml').probes;
    expect(gauge.pressure / 0.002).toBeCloseTo(1, 2);
    expect(Math.abs(gauge.velocity[0] / 1.5 / ((0.002 * 16 ** 2) / (12 * 0.1 * 40)) - 1)).toBeLessThan(0.03);
  });
});

const scene = {
  units: 'lattice',
  precision: 'f64',
  domain: { size: [8, 6], periodic: ['x', 'y'] },
  fluids: { water: { density: 1, viscosity: 0.1 } },
  run: { steps: 1 },
};
const withSystem = (make) => ({ plugins: [definePlugin({ setup: (context) => context.addSystem(make(context)) })] });
const pushing = ({ world }, name = 'push', push = 1e-4) => ({
  name,
  kind: 'cell',
  phase: 'force',
  adds: [world.field(Force)],
  kernel: (cell) => cell.add(world.field(Force), [push, 0]),
});
const speedAfter = async (...parameters) => (await fieldsAfter(...parameters, ['velocity'])).velocity[0];

test('a plug-in may be TypeScript, or a function of the library', () => {
  const probe = (type, value) =>
    `{ probes: [defineProbe({ type: '${type}', summary: '', options: {}, create: () => async () => ${value} })] }`;
  const files = {
    'seven.ts': 'export const seven: number = 7;',
    'typed.ts': `import { defineProbe } from 'meniscus/plugin'; import { seven } from './seven.js'; export default ${probe('a', 'seven as number')};`,
    'handed.mjs': `export default ({ defineProbe }) => (${probe('b', 8)});`,
    'scene.json': JSON.stringify({
      ...scene,
      plugins: ['typed.ts', 'handed.mjs'],
      probes: { a: { type: 'a' }, b: { type: 'b' } },
    }),
  };
  expect(runIn(files, 'scene.json', 'js').probes).toEqual({ a: 7, b: 8 });
});

test.for(['js', 'wasm', 'native'])("a plug-in's kernel runs on %s", async (backend, context) => {
  await requireBackend(context, backend);
  expect(await speedAfter(scene, 10, { ...withSystem(pushing), backend })).toBeCloseTo(1e-3, 12);
});

test("a plug-in's kernel is fused with the collision", async () => {
  const { prepared } = await start(scene, withSystem(pushing));
  expect(prepared.plan.schedule.stages.step[0].systems.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['push', 'collision', 'streaming']),
  );
});

test('a built-in system can be replaced, or switched off', async () => {
  const driven = { ...scene, force: [1e-5, 0] };
  const replacing = definePlugin({ setup: (context) => context.replaceSystem(pushing(context, 'body-force', 3e-5)) });
  expect(await speedAfter(driven, 10, { plugins: [replacing] })).toBeCloseTo(3e-4, 12);
  expect(await speedAfter({ ...driven, systems: { 'body-force': false } }, 10, {})).toBe(0);
});

test('a model of a plug-in carries membranes', async () => {
  const drift = defineModel({
    name: 'drift',
    summary: 'A given velocity.',
    options: { velocity: vector('velocity') },
    decline: () => undefined,
    timeStep: () => 1,
    build(options, { world }) {
      const velocity = world.field(library.Velocity);
      const kernel = (cell) => cell.write(velocity, options.velocity.lattice);
      return [{ name: 'drift', kind: 'cell', phase: 'moments', writes: [velocity], kernel }];
    },
  });
  const ring = { shape: { type: 'sphere', center: [3, 3], radius: 2 }, membrane: { stretching: 0.1 } };
  const simulation = await start(
    { ...scene, model: { type: 'drift', velocity: [0.1, 0] }, entities: { ring } },
    { plugins: [definePlugin({ models: [drift] })], backend: 'js' },
  );
  const before = (await simulation.field('points.ring')).values;
  await simulation.advance(10);
  const expected = before.map((value, at) => (at % 2 ? value : value + 1));
  expect(largestDifference((await simulation.field('points.ring')).values, expected)).toBeLessThan(1e-12);
});

describe('entities during a run', () => {
  const Fan = defineComponent({ name: 'fan', schema: z.number() });
  const fans = definePlugin({
    components: [Fan],
    setup(context) {
      const { world } = context;
      const total = world.variable('push');
      context.allowChanges(
        Fan,
        (entity) => void (world.get(entity, Fan) < 1 || context.fail({}, 'it blows too hard.')),
      );
      context.addSystem(pushing(context, 'fans', total), {
        name: 'count-fans',
        kind: 'host',
        phase: 'refresh',
        async run() {
          if (world.time.value === 20 && world.query(Fan).length) await context.removeEntity('late');
          total.value = world.all(Fan).reduce((sum, push) => sum + push, 0);
        },
      });
    },
  });

  test('a program adds one, and a host system removes it', async () => {
    const simulation = await start(scene, { plugins: [fans] });
    await simulation.advance(10);
    await simulation.addEntity('late', { fan: 1e-4 });
    await simulation.advance(30);
    expect((await simulation.field('velocity')).values[0]).toBeCloseTo(1e-3, 12);
  });

  test('a change that is refused leaves the run as it was', async () => {
    const simulation = await start({ ...scene, entities: { calm: { velocity: [0, 0] } } }, { plugins: [fans] });
    await expect(simulation.addEntity('calm', { fan: 0.1 })).rejects.toThrow(/already is an entity "calm"/);
    await expect(simulation.addEntity('gale', { fan: 2 })).rejects.toThrow(/blows too hard/);
    await expect(simulation.addEntity('typo', { fam: 0.1 })).rejects.toThrow(/entities\.typo.*Did you mean "fan"/);
    await expect(simulation.addEntity('post', { wall: {} })).rejects.toThrow(/post\.wall.*cannot be added.*fan/);
    await expect(simulation.removeEntity('calm')).rejects.toThrow(/cannot be removed/);
    await expect(simulation.removeEntity('gale')).rejects.toThrow(/no entity "gale"/);
    await simulation.advance(3);
    expect(largest((await simulation.field('velocity')).values)).toBe(0);
  });
});

test("a plug-in's name takes the place of a built-in one, but not of another plug-in's", async () => {
  const weighing = () => ({ probes: [{ type: 'mass', summary: '', options: {}, create: () => async () => 7 }] });
  const weighed = { ...scene, probes: { weight: { type: 'mass' } } };
  const simulation = await start(weighed, { plugins: [weighing()] });
  expect((await simulation.sample()).probes).toEqual({ weight: 7 });
  expect([...simulation.prepared.context.warnings]).toEqual([expect.stringMatching(/probe "mass" takes the place/)]);
  await expect(checkScene(weighed, { plugins: [weighing(), weighing()] })).rejects.toThrow(
    /Two probes are named "mass"/,
  );
});

describe('a mistake', () => {
  const changed = (change) => withSystem((context) => ({ ...pushing(context), ...change }));

  test.each([
    [changed({ adds: [] }), /System "push" adds to "force" without declaring it/],
    [changed({ adds: [Force] }), /System "push" needs a list of fields as "adds"/],
    [changed({ kind: 'cells' }), /System "push" has the unknown kind "cells". Did you mean "cell"/],
    [changed({ kind: 'list' }), /System "push" needs a list as "over"/],
    [changed({ kernel: undefined }), /System "push".*needs a function "kernel"/],
    [changed({ after: 'moments' }), /System "push" needs a list of names as "after"/],
    [changed({ kernel: (cell) => cell.position[0] * 2 }), /System "push" failed: JavaScript operators/],
    [{ plugins: [{ setpu() {} }] }, /Plug-in 1.*no key "setpu". Did you mean "setup"/],
    [{ plugins: [{ probes: [{ type: 'bare' }] }] }, /one of its probes has no "options"/],
    [{ plugins: [{ setup: (context) => context.addSystems() }] }, /Plug-in 1 of the options failed in "setup"/],
  ])('is named before the run: %#', async (options, message) => {
    await expect(checkScene(scene, { ...options, backend: 'js' })).rejects.toThrow(message);
  });

  test('in a host system is named when it is made', async () => {
    const options = withSystem(({ world }) => {
      const field = world.field({ name: 'ledger', shape: 'scalar' });
      return { name: 'clerk', kind: 'host', phase: 'prepare', run: (host) => host.write(field) };
    });
    await expect((await start(scene, options)).advance(1)).rejects.toThrow(
      /System "clerk".*"ledger" without declaring/,
    );
  });
});
