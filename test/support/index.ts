import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createSimulation, packageRoot } from '../../src/node.js';
import { nodePlatform } from '../../src/node/platform.js';

/** Skips a test that needs something missing, except in CI, where that fails it. `obstacle` says what is missing. */
export function requires(test, obstacle) {
  if (obstacle && process.env.CI === 'true') throw new Error(obstacle);
  test.skip(Boolean(obstacle), obstacle);
}

export async function requireBackend(test, name) {
  requires(
    test,
    await nodePlatform.backends.find((provider) => provider.name === name).obstacle({ precision: 'f32', bytes: 0 }),
  );
}

/** A simulation that is disposed of when the test ends. It uses wasm and one thread unless told otherwise. */
export async function start(scene, options = {}) {
  const simulation = await createSimulation(scene, { backend: 'wasm', threads: 1, ...options });
  onTestFinished(() => simulation.dispose());
  return simulation;
}

/** The options for physics tests, which run long enough to repay a C compiler. */
export const quickest = { threads: 1 };

/** Every output field after some steps, by name. */
export async function fieldsAfter(scene, steps, options = {}, names?) {
  const simulation = await createSimulation(scene, { backend: 'wasm', threads: 1, ...options });
  try {
    await simulation.advance(steps);
    const { fields } = await simulation.frame(names ?? [...simulation.prepared.context.fields.keys()]);
    return Object.fromEntries(fields.map(({ name, values }) => [name, values]));
  } finally {
    await simulation.dispose();
  }
}

export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const largestDifference = (a, b) => largest(Array.from(a, (value: number, index) => value - b[index]));

/** A folder with these files, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'meniscus-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content as string);
  return folder;
}

export const cliPath = join(packageRoot, 'dist', 'cli.js');

/** Runs the built command line. */
export function meniscus(parameters, cwd, env = {}) {
  return spawnSync(process.execPath, [cliPath, ...parameters], {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
}
