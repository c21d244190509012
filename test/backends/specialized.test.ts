import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { nativeBackend } from '../../src/backends/native/index.js';
import { math, range, sum, velocitySets, World } from '../../src/node.js';
import { nodePlatform } from '../../src/node/platform.js';
import { spawnThread } from '../../src/node/threads.js';
import { engineFor, valuesOf } from '../support/engine.js';
import { folderWith, requireBackend } from '../support/index.js';

/** Smooths a field with a stencil of 27 cells, between two buffers. */
async function smoother(backend, platform) {
  const world = new World([21, 4, 3], [true, false, true], 'f32');
  const field = world.field({ name: 'field', shape: 'scalar' });
  const start = (cell) => cell.write(field, math`sin(${sum(range(3).map((axis) => math`${cell.position[axis]}^2`))})`);
  const smooth = (cell) =>
    cell.write(
      field,
      velocitySets.D3Q27.sum(({ c, w }) => math`${w} * ${cell.read(field, c)}`),
    );
  const systems = [
    { name: 'start', kind: 'cell', phase: 'initialize', writes: [field], kernel: start },
    { name: 'smooth', kind: 'cell', phase: 'collide', reads: [field], writes: [field], kernel: smooth },
  ];
  const engine = await engineFor(world, systems, backend, 1, platform);
  return async (steps) => (await engine.advance(steps), valuesOf(engine, field));
}

async function eagerNative(context) {
  await requireBackend(context, 'native');
  const cache = folderWith();
  vi.stubEnv('MENISCUS_CACHE', cache);
  onTestFinished(() => vi.unstubAllEnvs());
  const platform = { ...nodePlatform, backends: [nativeBackend(spawnThread, undefined, 0)] };
  return { advance: await smoother('native', platform), kernels: join(cache, 'kernels') };
}

test('a busy native kernel is compiled again for each of its two buffers, and keeps its bits', async (context) => {
  const { advance, kernels } = await eagerNative(context);
  const before = readdirSync(kernels).length;
  expect(await advance(5)).toEqual(await (await smoother('js'))(5));
  expect(readdirSync(kernels)).toHaveLength(before + 2);
});

test('a run outlives its kernel cache', async (context) => {
  const { advance, kernels } = await eagerNative(context);
  rmSync(kernels, { recursive: true });
  expect(await advance(5)).toEqual(await (await smoother('js'))(5));
});
