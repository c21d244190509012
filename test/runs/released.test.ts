import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/index.js';
import { readCsv, readJson, record } from '../support/runs.js';

// Commits 4c155f1 and 6c148f7 wrote these folders. They stand for what users have stored, so never write them again.
const released = join(import.meta.dirname, '../fixtures/released');

test.each(readdirSync(released))('the stored run %s goes on as a new one would', async (name) => {
  const out = folderWith();
  cpSync(join(released, name), out, { recursive: true });
  const scene = { ...readJson(out, 'run.json').scene, run: { steps: 40 } };
  let from;
  const onStart = ({ instant }) => (from = instant.step);
  const resumed = await record(scene, out, { backend: 'js', resume: true, onStart });
  expect(from).toBe(31);
  expect(readCsv(out, 'probes.csv').map(([step]) => step)).toEqual(['step', '0', '31', '40']);
  // The first of them gave two colours one inertia, whatever their densities.
  const shared = scene.model.type === 'color-gradient' && name !== 'color-gradient-impedance';
  const model = { ...scene.model, ...(shared && { inertia: 'shared' }) };
  const fresh = await record({ ...scene, model }, undefined, { backend: 'js' });
  // A method may have been corrected since.
  expect(resumed.probes.energy / fresh.probes.energy).toBeCloseTo(1, 1);
});
