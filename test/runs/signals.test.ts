import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { cliPath, folderWith, meniscus } from '../support/index.js';
import { cavity, launch, onWasm, readJson, record, resultsIn, until } from '../support/runs.js';

const command = ['run', 'scene.json', '--out', 'out', ...onWasm];
const withScene = (scene) => folderWith({ 'scene.json': JSON.stringify(scene) });

test.for(['SIGINT', 'SIGTERM'])('%s leaves a checkpoint and exits with 130', async (signal) => {
  const folder = withScene(cavity({ run: { steps: 1e9 }, output: {} }));
  const running = launch(command, folder);
  await until(() => existsSync(join(folder, 'out/checkpoints/checkpoint-00000000.bin')));
  await setTimeout(30);
  // Twice, as npm does it.
  for (let turn = 0; turn < 2; turn++) running.child.kill(signal);
  expect(await running.ended).toBe(130);
  const { steps, stopped } = readJson(folder, 'out/summary.json');
  expect(stopped).toBe('interrupted');
  expect(running.said).toContain(`Interrupted at step ${steps}`);
  expect(readdirSync(join(folder, 'out/checkpoints')).at(-1)).toBe(`checkpoint-${String(steps).padStart(8, '0')}.bin`);
});

test('a run that is killed at twenty moments ends with the same files', async () => {
  const scene = (steps) =>
    cavity({
      domain: { size: [200, 6] },
      run: { steps, checkpointEvery: 21 },
      output: { every: 30, probesEvery: 4, fields: ['velocity'], formats: ['npy', 'vtk', 'gif'] },
    });
  // It cannot finish, so that every kill finds it at work.
  const folder = withScene(scene(1e9));
  const [out, checkpoints] = [join(folder, 'out'), join(folder, 'out/checkpoints')];
  mkdirSync(checkpoints, { recursive: true });
  let [kills, duringWrites] = [0, 0];
  // Counted in changes to its files, so that a slow machine gets as far as a fast one.
  const moments = fc.sample(fc.nat(40), { seed: 5, numRuns: 100, unbiased: true });
  while (kills < 20 || !duringWrites) {
    const running = launch([...command, '--resume'], folder);
    let left = kills % 4 === 3 ? 1 : kills && moments[kills];
    const count = () => left-- <= 0 && running.child.kill('SIGKILL');
    const watchers = (kills % 4 === 3 ? [checkpoints] : [out, checkpoints]).map((path) => watch(path, count));
    await running.ended;
    for (const watcher of watchers) watcher.close();
    expect(await running.ended, running.said).toBe(null);
    expect(running.said).not.toContain('Warning');
    if (readdirSync(checkpoints).some((name) => name.endsWith('.part'))) duringWrites++;
    expect(++kills).toBeLessThan(100);
  }
  const reached = Math.max(...readdirSync(checkpoints).map((name) => Number(/\d+/.exec(name))));
  expect(reached).toBeGreaterThan(0);
  const whole = folderWith();
  const { probes } = await record(scene(reached + 50), whole);
  expect(await record(scene(reached + 50), out, { resume: true })).toMatchObject({ probes, warnings: [] });
  expect(resultsIn(out)).toEqual(resultsIn(whole));
});

test('a limit on the size of files gives a clear error, and leaves the checkpoints whole', (context) => {
  context.skip(process.platform === 'win32', 'Windows has no ulimit');
  const folder = withScene(
    cavity({
      params: { speed: 0.05, viscosity: 0.05, steps: 10 },
      domain: { size: [60, 60] },
      run: { steps: 'steps' },
      output: {},
    }),
  );
  const longer = [...command, '--resume', '--set', 'steps=20'];
  expect(meniscus(command, folder).status).toBe(0);
  const limited = spawnSync('sh', ['-c', 'ulimit -f 64; exec "$@"', 'sh', process.execPath, cliPath, ...longer], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(limited.status).toBe(1);
  expect(limited.stderr).toMatch(/checkpoint-00000020.bin.part: the disk is full.*--resume\.\n$/);
  expect(meniscus(longer, folder)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Resuming from step 10.'),
  });
});
