import { test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { expectAgreement, runInLibrary } from '../support/gpu.js';
import { fieldsAfter } from '../support/index.js';

const { libraryPage } = useBrowser();

const elastic = {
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

const threeDensities = {
  ...elastic,
  fluids: {
    water: { density: 1, viscosity: 0.05 },
    oil: { density: 0.5, viscosity: 0.05 },
    melt: { density: 8, viscosity: 0.2 },
  },
  interfaces: [
    ['water', 'oil'],
    ['water', 'melt'],
    ['oil', 'melt'],
  ].map((between) => ({ between, tension: 0.005 })),
  entities: {
    ...elastic.entities,
    floor: { face: 'y-', wall: { contactAngle: { oil: 70, melt: 110 } } },
    drop: { shape: { type: 'sphere', center: [8.04, 2.05], radius: 5.5 }, fill: 'oil' },
    other: { shape: { type: 'sphere', center: [14.3, 3.1], radius: 5.2 }, fill: 'melt' },
  },
};

test.for([
  ['non-Newtonian fluids', elastic, ['velocity', 'viscosity', 'stress.xy']],
  ['three fluids of different density', threeDensities, ['velocity', 'fraction.oil', 'fraction.melt']],
])('%s agree with js on the back ends of Chromium', async ([, scene, names], context) => {
  const page = await libraryPage(context);
  const expected = await fieldsAfter(scene, 60, { backend: 'js' }, names);
  for (const backend of ['wasm', 'webgpu', 'gpujs']) {
    const { fields } = await page.evaluate(runInLibrary, [scene, backend, 60, names]);
    expectAgreement(fields, expected, backend);
  }
});
