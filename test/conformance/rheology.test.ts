import { test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { expectAgreement, runInLibrary } from '../support/gpu.js';
import { fieldsAfter } from '../support/index.js';

const { libraryPage } = useBrowser();

const scene = {
  units: 'lattice',
  domain: { size: [23, 15] },
  fluids: {
    melt: { density: 1, viscosity: { type: 'maxwell', polymer: 0.1, relaxationTime: 50 } },
    blood: { density: 1, viscosity: { type: 'carreau', zero: 0.2, time: 1000, index: 0.5 } },
  },
  interfaces: [{ between: ['melt', 'blood'], tension: 0.005 }],
  entities: {
    feed: { face: 'x-', inlet: { velocity: [0.01, 0], profile: 'parabolic' } },
    drain: { face: 'x+', outlet: { pressure: 0 } },
    drop: { shape: { type: 'sphere', center: [11.04, 7.05], radius: 4.5 }, fill: 'blood' },
  },
  run: { steps: 60 },
};

test('complex fluids agree with js on the back ends of Chromium', async (context) => {
  const page = await libraryPage(context);
  const names = ['velocity', 'viscosity', 'stress.xy'];
  const expected = await fieldsAfter(scene, 60, { backend: 'js' }, names);
  for (const backend of ['wasm', 'webgpu', 'gpujs']) {
    const { fields } = await page.evaluate(runInLibrary, [scene, backend, 60, names]);
    expectAgreement(fields, expected, backend);
  }
});
