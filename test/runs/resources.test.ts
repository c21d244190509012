import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { packageRoot, prepareScene } from '../../src/node.js';
import { checkMemory } from '../../src/node/memory.js';
import { folderWith } from '../support/index.js';
import { cavity, record } from '../support/runs.js';

test('a grid that does not fit is refused with the size that it needs, and one that may not is warned of', async () => {
  const prepared = await prepareScene(cavity({ domain: { size: [8000, 8000] }, output: {} }), { backend: 'wasm' });
  // 64 million cells, each with 9 populations of 4 bytes and a label of 2, and 100 MiB for the program.
  expect(() => checkMemory(prepared, 2 ** 30)).toThrow(
    /8000 × 8000 cells need 2.4 GiB of memory, and this machine has 1.0 GiB. Use fewer than 5\d\d\d × 5/,
  );
  checkMemory(prepared, 2 ** 32, 2 ** 30);
  expect([...prepared.context.warnings].join()).toContain('only 1.0 GiB is free');
});

test.for([0, 3, 20])('a worker that dies %i ms into the run ends it with an error', async (delay) => {
  const workers = [];
  const note = (worker) => workers.push(worker);
  process.on('worker', note);
  onTestFinished(() => void process.off('worker', note));
  const scene = cavity({ domain: { size: [300, 300] }, run: { steps: 1e9 }, output: {} });
  const onStart = (simulation) =>
    simulation.progress$.subscribe(({ step }) => step === 1 && setTimeout(() => workers[0].terminate(), delay));
  await expect(record(scene, folderWith(), { threads: 2, onStart })).rejects.toThrow('A worker thread ended');
});

test('memory stays flat over a long run with frequent output', () => {
  const scene = cavity({
    domain: { size: [32, 32] },
    run: { steps: 1200, checkpointEvery: 100 },
    output: { every: 1, fields: ['velocity'], formats: ['vtk'] },
  });
  const script = `const [library, scene, out] = JSON.parse(process.argv[1]);
    const held = [];
    const weigh = () => (gc(), gc(), held.push(process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers));
    const onStart = (simulation) => simulation.probes$.subscribe(({ step }) => step && step % 600 === 0 && weigh());
    import(library).then(({ runScene }) => runScene(scene, { out, backend: 'wasm', threads: 1, onStart })).then(() => console.log(held[1] - held[0]));`;
  const input = JSON.stringify([pathToFileURL(join(packageRoot, 'dist', 'node.js')), scene, folderWith()]);
  const { stdout, stderr } = spawnSync(process.execPath, ['--expose-gc', '-e', script, input], { encoding: 'utf8' });
  expect(stderr).toBe('');
  // Keeping the 600 frames in between would take 5 MB. The allowance is for code that V8 optimises meanwhile.
  expect(parseInt(stdout)).toBeLessThan(600_000);
});
