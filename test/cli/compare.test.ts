import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compareModels } from '../../src/node.js';
import { folderWith, meniscus } from '../support/index.js';
import { cavity, onWasm, readText, record } from '../support/runs.js';

const probe = '<script>energy';
const scene = cavity({
  domain: { size: [24, 20], periodic: ['x'] },
  model: { type: 'color-gradient', collision: 'bgk' },
  fluids: { oil: { density: 1, viscosity: 0.1 }, water: { density: 1, viscosity: 0.05 } },
  interfaces: [{ between: ['oil', 'water'], tension: 0.005 }],
  entities: {
    lid: { face: 'y+', wall: { velocity: ['speed', 0] } },
    drop: { shape: { type: 'sphere', center: [12, 10], radius: 6 }, fill: 'water' },
  },
  probes: { [probe]: { type: 'kinetic-energy' } },
});
const project = (data = scene) => folderWith({ 'scene.json': JSON.stringify(data) });
const compare = (folder, options) =>
  compareModels(join(folder, 'scene.json'), { out: join(folder, 'out'), backend: 'wasm', threads: 1, ...options });

test('one report holds the pictures, curves and figures of each model, and the reasons of those that decline', async () => {
  const folder = project();
  const models = 'color-gradient,single-phase,index-function';
  const { status, stdout, stderr } = meniscus(
    ['compare', 'scene.json', '--models', models, '--json', ...onWasm],
    folder,
  );
  expect(status, stderr).toBe(0);
  const result = JSON.parse(stdout);
  const [color, single, index] = result.models;
  expect(single).toEqual({ model: 'single-phase', stopped: 'declined', message: 'It takes one fluid only.' });
  expect(color.readings).toEqual((await record(scene, undefined)).probes);
  expect(index.readings).toEqual((await record({ ...scene, model: 'index-function' }, undefined)).probes);
  for (const { massDrift, spuriousSpeed, greatestSpeed } of [color, index]) {
    expect(massDrift).toBeLessThan(1e-5);
    expect(greatestSpeed).toBeGreaterThan(0.03);
    expect(spuriousSpeed).toBeGreaterThan(0);
    expect(spuriousSpeed).toBeLessThan(0.002);
  }
  const page = readText(folder, result.report);
  expect(page.match(/<img /g)).toHaveLength(4);
  expect(page.match(/<polyline /g)).toHaveLength(2);
  expect(page).toContain('<dt>single-phase</dt>\n<dd>It takes one fluid only.</dd>');
  expect(page).not.toContain('<script');
});

test('a model that diverges is listed, and an earlier report is kept unless it is to be replaced', async () => {
  const folder = project({ ...scene, run: { steps: 200 } });
  const options = { models: ['color-gradient'], set: { speed: 9 } };
  const { models, report } = await compare(folder, options);
  expect(models).toMatchObject([{ stopped: 'diverged', message: expect.stringContaining('diverged at step') }]);
  await expect(compare(folder, options)).rejects.toThrow(/holds an earlier report.*--overwrite/);
  await compare(folder, { ...options, overwrite: true, signal: AbortSignal.abort() });
  expect(readText(report)).toContain('<td>waiting</td>');
});

test('a mistake in the scene or in a name is bad input', async () => {
  await expect(compare(project(), { models: ['color-gradiant'] })).rejects.toThrow(/no model.*"color-gradient"/);
  await expect(compare(project({ ...scene, run: {} }), { models: ['color-gradient', 'projection'] })).rejects.toThrow(
    /^[^\n]*the run has no end[^\n]*$/,
  );
});
