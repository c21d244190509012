import { expect, test } from 'vitest';
import { browserProgram, read } from '../docs/blocks.js';
import { evaluateInWorker, useBrowser } from '../support/browser.js';
import { fieldsAfter, largest } from '../support/index.js';

declare const meniscus;
const { libraryPage } = useBrowser();

const scene = {
  units: 'lattice',
  domain: { size: [150, 90], periodic: ['x'] },
  fluids: { oil: { density: 1, viscosity: 0.1 }, water: { density: 1, viscosity: 0.2 } },
  interfaces: [{ between: ['oil', 'water'], tension: 0.01 }],
  entities: {
    lid: { face: 'y+', wall: { velocity: [0.05, 0] } },
    drop: { shape: { type: 'sphere', center: [70, 70], radius: 12 }, fill: 'water' },
  },
  run: { steps: 20 },
};

async function velocityAfter([scene, options]) {
  const simulation = await meniscus.createSimulation(scene, options);
  await simulation.advance(20);
  const { values } = await simulation.field('velocity');
  await simulation.dispose();
  return values;
}

const summaryOf = ([scene, options]) => meniscus.runScene(scene, options);

test('three threads in a worker, and one on a page without isolation, give the bits that Node gives', async (context) => {
  const { velocity } = await fieldsAfter(scene, 20);
  expect(largest(velocity)).toBeGreaterThan(0.01);
  const isolated = await libraryPage(context);
  expect(await evaluateInWorker(isolated, velocityAfter, [scene, { backend: 'wasm', threads: 3 }])).toEqual(velocity);
  const plain = await libraryPage(context, { isolated: false });
  expect(await plain.evaluate(velocityAfter, [scene, { backend: 'wasm' }])).toEqual(velocity);
});

test('one thread is the default where more cannot run, and asking for more says why', async (context) => {
  const isolated = await libraryPage(context);
  expect(await isolated.evaluate(summaryOf, [scene, { backend: 'js' }])).toMatchObject({ threads: 1, steps: 20 });
  await expect(isolated.evaluate(summaryOf, [scene, { threads: 2 }])).rejects.toThrow('Run the scene in a worker');
  const plain = await libraryPage(context, { isolated: false });
  expect(await evaluateInWorker(plain, summaryOf, [scene, { backend: 'wasm' }])).toMatchObject({ threads: 1 });
  await expect(evaluateInWorker(plain, summaryOf, [scene, { threads: 2 }])).rejects.toThrow('cross-origin isolated');
});

test('a scene file is fetched with its plug-ins, which import the library by name', async (context) => {
  const files = {
    'case/scene.json': JSON.stringify({ ...scene, plugins: ['./own.js'], probes: { seven: { type: 'constant' } } }),
    'case/own.js': `import { definePlugin } from 'meniscus/plugin'; import { probe } from './parts/probe.js';
      export default definePlugin({ probes: [probe] });`,
    'case/parts/probe.js': `import { defineProbe } from "meniscus";
      export const probe = defineProbe({ type: 'constant', summary: '', options: {}, create: () => async () => 7 });`,
  };
  const page = await libraryPage(context, { files });
  expect((await page.evaluate(summaryOf, ['case/scene.json', { backend: 'wasm' }])).probes).toEqual({ seven: 7 });
  await expect(page.evaluate(summaryOf, ['case/none.yaml'])).rejects.toThrow('Cannot read case/none.yaml');
});

test('the program in docs/viewer.md runs', async (context) => {
  const files = {
    'program.js': `${browserProgram}export const fastest = values.reduce((most, value) => Math.max(most, value));`,
    'scenes/cavity.yaml': read('scenes/cavity.yaml'),
  };
  const page = await libraryPage(context, { files });
  const { velocity } = await fieldsAfter('cavity', 100, {}, ['velocity']);
  expect(await page.evaluate("import('/program.js').then(({ fastest }) => fastest)")).toBeCloseTo(largest(velocity), 6);
});
