import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { evaluateInWorker, useBrowser } from '../support/browser.js';
import { expectAgreement, runInLibrary, smallFields, smallScene } from '../support/gpu.js';
import { fieldsAfter } from '../support/index.js';

declare const meniscus;
const { libraryPage } = useBrowser();

/** Counts, apart from the library's own counters, what the page asks of WebGPU and WebGL. */
function spyOnDevices() {
  const seen = (globalThis.seen = { reads: 0, live: new Set(), lose: undefined });
  const after = (type, method, note) => {
    const original = type.prototype[method];
    type.prototype[method] = function (...inputs) {
      const result = original.apply(this, inputs);
      note(this, result, inputs[0]);
      return result;
    };
  };
  after(GPUBuffer, 'mapAsync', () => seen.reads++);
  after(GPUBuffer, 'destroy', (buffer) => seen.live.delete(buffer));
  after(GPUDevice, 'createBuffer', (device, buffer) => {
    seen.live.add(buffer);
    seen.lose = () => device.destroy();
  });
  after(WebGL2RenderingContext, 'readPixels', () => seen.reads++);
  after(WebGL2RenderingContext, 'deleteTexture', (_, __, texture) => seen.live.delete(texture));
  after(WebGL2RenderingContext, 'createTexture', (context, texture) => {
    seen.live.add(texture);
    seen.lose = () => context.getExtension('WEBGL_lose_context').loseContext();
  });
}

describe.each(['webgpu', 'gpujs'])('%s in Chromium', (backend) => {
  test('reads nothing back and holds no more memory over 1,000 steps, and reports a lost device', async (context) => {
    const page = await libraryPage(context);
    await page.evaluate(spyOnDevices);
    const { before, after, observed, failure } = await page.evaluate(
      async ([scene, backend]) => {
        const { seen } = globalThis;
        const simulation = await meniscus.createSimulation(scene, { backend });
        const { engine } = simulation;
        const counts = () => ({ ...engine.traffic, reads: seen.reads, live: seen.live.size });
        await engine.advance(4);
        const before = counts();
        await engine.advance(1000);
        const after = counts();
        await simulation.sample();
        const observed = counts();
        seen.lose();
        const failure = await simulation.advance(5).catch(({ name, message }) => `${name}: ${message}`);
        await simulation.dispose();
        return { before, after, observed, failure };
      },
      [smallScene, backend],
    );
    expect(before.deviceBytes).toBeGreaterThan(23 * 15 * 18 * 4);
    expect(before.live).toBeGreaterThan(0);
    expect(after).toEqual(before);
    expect(observed.readBacks).toBe(before.readBacks + 1);
    expect(observed.reads).toBe(before.reads + 1);
    expect(failure).toMatch(/^DeviceError: The GPU device was lost .* checkpoint/);
  });

  test('runs the rest of the kernel language as js does', async (context) => {
    const files = { 'exercise.js': readFileSync(new URL('exercise.mjs', import.meta.url), 'utf8') };
    const page = await libraryPage(context, { files });
    const scene = {
      units: 'lattice',
      domain: { size: [19, 11] },
      fluids: { oil: smallScene.fluids.oil },
      plugins: ['./exercise.js'],
      probes: { wave: { type: 'extremes' } },
      run: { steps: 4 },
    };
    const run = (on) => page.evaluate(runInLibrary, [scene, on, 4, ['deposit', 'visit', 'wave']]);
    const [expected, found] = [await run('js'), await run(backend)];
    expectAgreement(found.fields, Object.fromEntries(expected.fields.map(({ name, values }) => [name, values])));
    expected.probes.wave.forEach((value, slot) => expect(found.probes.wave[slot] / value).toBeCloseTo(1, 4));
  });
});

test('a scene split between wasm, webgpu and gpujs gives the same answer, in a worker', async (context) => {
  const systems = { recolor: { backend: 'gpujs' }, streaming: { backend: 'webgpu' }, normal: { backend: 'webgpu' } };
  const page = await libraryPage(context);
  const { fields } = await evaluateInWorker(page, runInLibrary, [{ ...smallScene, systems }, 'wasm', 21, smallFields]);
  expectAgreement(fields, await fieldsAfter(smallScene, 21, { backend: 'js' }, smallFields));
});

test('auto passes over a software GPU, takes a real one, and only in f32', async (context) => {
  const check = async (pretend, scene) => {
    const page = await libraryPage(context);
    return page.evaluate(
      ([pretend, scene]) => {
        const info = { vendor: 'some', architecture: 'card', description: '', isFallbackAdapter: false };
        if (pretend) Object.defineProperty(GPUAdapter.prototype, 'info', { value: info });
        return meniscus.checkScene(scene);
      },
      [pretend, scene],
    );
  };
  const software = await check(false, smallScene);
  expect(software.backend).toBe('wasm');
  expect(software.passedOver[0]).toMatch(/^webgpu .* software on the CPU/);
  expect(await check(true, { ...smallScene, systems: {} })).toMatchObject({
    backend: 'webgpu',
    devices: { webgpu: 'some card, a GPU' },
  });
  expect((await check(true, { ...smallScene, precision: 'f64' })).backend).toBe('wasm');
});
