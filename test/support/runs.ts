import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { runScene } from '../../src/node.js';
import { cliPath } from './index.js';

/** A small cavity, with these keys in place of its own. */
export const cavity = (keys = {}) => ({
  units: 'lattice',
  params: { speed: 0.05, viscosity: 0.05 },
  domain: { size: [13, 10] },
  fluids: { water: { density: 1, viscosity: 'viscosity' } },
  entities: { lid: { face: 'y+', wall: { velocity: ['speed', 0] } } },
  probes: { energy: { type: 'kinetic-energy' } },
  run: { steps: 40 },
  output: { every: 10, fields: ['velocity'], formats: ['npy'] },
  ...keys,
});

export const record = (scene, out, options = {}) => runScene(scene, { backend: 'wasm', threads: 1, out, ...options });

export const readText = (...path) => readFileSync(join(...path), 'utf8');
export const readJson = (...path) => JSON.parse(readText(...path));

export const readCsv = (...path) =>
  readText(...path)
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));

export function readNpy(...path) {
  const bytes = readFileSync(join(...path));
  const start = 10 + bytes.readUInt16LE(8);
  const header = bytes.toString('latin1', 10, start);
  const Numbers = header.includes("'<f8'") ? Float64Array : Float32Array;
  const shape = /'shape': \((.*?),?\)/.exec(header)[1].split(', ').map(Number);
  return { start, header, shape, values: new Numbers(Uint8Array.from(bytes.subarray(start)).buffer) };
}

/** The digest of every file in a folder, by path. */
export function digestsOf(folder, wanted = (name) => Boolean(name)) {
  const names = readdirSync(folder, { recursive: true }).filter(
    (name) => wanted(name) && statSync(join(folder, name)).isFile(),
  );
  const digest = (name) =>
    createHash('sha256')
      .update(readFileSync(join(folder, name)))
      .digest('hex');
  return Object.fromEntries(names.map((name) => [name, digest(name)]));
}

/** What must not depend on how often a run was stopped. The other files hold its speed, and its scene's length. */
export const resultsIn = (folder) => digestsOf(folder, (name) => !/checkpoints|\.json$/.test(name));

export const onWasm = ['--backend', 'wasm', '--threads', '1'];

/** Starts the command line. `ended` gives its exit code. */
export function launch(parameters, cwd) {
  const child = spawn(process.execPath, [cliPath, ...parameters], { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
  const running = { child, said: '', ended: once(child, 'close').then(([code]) => code) };
  child.stderr.on('data', (text) => (running.said += text));
  onTestFinished(() => void child.kill('SIGKILL'));
  return running;
}

export async function until(condition) {
  for (const began = Date.now(); !condition(); await setTimeout(1))
    if (Date.now() - began > 120_000) throw new Error(`It never came true: ${condition}`);
}
