import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sweepScene } from '../../src/node.js';
import { folderWith, meniscus } from '../support/index.js';
import { cavity, digestsOf, launch, onWasm, readCsv, readJson, readText, record, until } from '../support/runs.js';

const params = { speed: 0.05, viscosity: 0.05, steps: 200 };
const scene = cavity({ params, run: { steps: 'steps' }, output: {} });
const project = () => folderWith({ 'scene.json': JSON.stringify(scene) });

test('a grid of cases ends in one table and a plot, though some diverge', async () => {
  const folder = project();
  const command = ['sweep', 'scene.json', '--vary', 'speed=0.02,9', '--vary', 'viscosity=min(0.1, 1), 1/20', ...onWasm];
  const { status, stdout, stderr } = meniscus([...command, '--json'], folder);
  expect(status).toBe(3);
  expect(stderr).toMatch(/speed=9,viscosity=1\/20: stopped \(diverged\)\n {2}The run diverged at step/);
  const out = join(folder, 'out/scene-sweep');
  const [header, ...rows] = readCsv(out, 'sweep.csv');
  expect(header).toEqual(['speed', 'viscosity', 'stopped', 'steps', 'time', 'energy', 'folder']);
  expect(rows.map((row) => row.slice(0, 4).join(' '))).toEqual([
    '0.02 0.1 steps 200',
    '0.02 0.05 steps 200',
    '9 0.1 diverged ',
    '9 0.05 diverged ',
  ]);
  const { probes } = await record(scene, undefined, { set: { speed: 0.02 } });
  expect(Number(rows[1][5])).toBe(probes.energy);
  expect(readJson(folder, JSON.parse(stdout).cases[1].folder, 'summary.json').probes).toEqual(probes);
  const plot = readText(out, 'sweep.svg');
  expect(plot.match(/<circle/g)).toHaveLength(2);
  expect(plot).toMatch(/>energy<[^]*>speed<[^]*>viscosity = 0.1</);
});

test.for([
  ['SIGINT', 130],
  ['SIGKILL', null],
])('a sweep that gets %s stops its cases, and can be resumed', async ([signal, code]) => {
  const folder = project();
  const command = ['sweep', 'scene.json', '--vary', 'speed=0.01,0.02', '--jobs', '1', '--out', 'out', ...onWasm];
  const first = join(folder, 'out/cases/speed=0.01');
  const running = launch([...command, '--set', 'steps=1e9'], folder);
  await until(() => existsSync(join(first, 'checkpoints')));
  running.child.kill(signal);
  expect(await running.ended).toBe(code);
  await until(() => !existsSync(join(first, '.lock')));
  const { steps, stopped } = readJson(first, 'summary.json');
  expect([stopped, readdirSync(join(folder, 'out/cases'))]).toEqual(['interrupted', ['speed=0.01']]);

  const set = { steps: steps + 5 };
  const options = { vary: { speed: [0.01, 0.02] }, set, out: join(folder, 'out'), backend: 'wasm', threads: 1 };
  await expect(sweepScene(join(folder, 'scene.json'), options)).rejects.toThrow('holds an earlier sweep');
  const { cases } = await sweepScene(join(folder, 'scene.json'), { ...options, resume: true });
  expect(cases.map((each) => each.steps)).toEqual([steps + 5, steps + 5]);
  expect(cases[0].readings).toEqual((await record(scene, undefined, { set: { ...set, speed: 0.01 } })).probes);
  expect(readdirSync(join(first, 'checkpoints'))[0]).toContain(String(steps).padStart(8, '0'));
});

test('a resumed case whose scene has changed fails alone, and can be overwritten', async () => {
  const folder = project();
  const sweep = (speed, more) =>
    sweepScene(join(folder, 'scene.json'), {
      vary: { speed },
      out: join(folder, 'out'),
      backend: 'wasm',
      threads: 1,
      ...more,
    });
  await sweep([0.01]);
  const set = { viscosity: 0.1 };
  const { cases, warnings } = await sweep([0.01, 0.02], { set, resume: true, plot: ['enregy'] });
  expect(cases).toMatchObject([
    { stopped: 'failed', message: expect.stringContaining('was 0.05, and is now 0.1') },
    { stopped: 'steps' },
  ]);
  expect(warnings.join()).toContain('Did you mean "energy"?');
  expect((await sweep([0.01], { set, overwrite: true })).cases[0].stopped).toBe('steps');
});

test.for([
  [{ sped: [1] }, 'Did you mean "speed"?'],
  [{ viscosity: [0.1, -1] }, /In the case viscosity=-1: .*fluids.water.viscosity/],
  [{ speed: [0.1, 0.1] }, 'each only once'],
])('a mistake in any case stops the sweep before it starts (%#)', async ([vary, message]) => {
  const folder = project();
  await expect(
    sweepScene(join(folder, 'scene.json'), { vary, out: join(folder, 'out'), backend: 'wasm' }),
  ).rejects.toThrow(message);
  expect(Object.keys(digestsOf(folder))).toEqual(['scene.json']);
});
