import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { fieldsAfter } from '../support/index.js';
import { expectAgreement, runInLibrary } from '../support/gpu.js';
import { gpusFor, inFull } from './coverage.js';
import { accepts, subjects } from './subjects.js';

const { libraryPage } = useBrowser();
const tried = subjects.filter(inFull);

/**
 * A drop in a channel with an inlet, an outlet and a sliding wall; periodic for a model that takes no inlet.
 * It is small, because these GPUs are software.
 */
async function channelFor({ axes, scene }) {
  const cut = (values) => values.slice(0, axes);
  const size = axes === 2 ? [23, 15] : [11, 9, 7];
  // Off every cell's centre: where a gradient vanishes by symmetry, the interface's normal is only round-off.
  const shape = { type: 'sphere', center: cut([0.48 * size[0], 0.47 * size[1], 2.1]), radius: axes === 2 ? 4.5 : 3 };
  const { lid, drop } = scene.entities;
  const periodic = { ...scene, domain: { ...scene.domain, size }, entities: { lid, drop: { ...drop, shape } } };
  const ends = {
    feed: { face: 'x-', inlet: { velocity: cut([0.01, 0, 0]) } },
    drain: { face: 'x+', outlet: { pressure: 0 } },
  };
  const open = {
    ...periodic,
    domain: { size, periodic: axes === 2 ? [] : ['z'] },
    entities: { ...periodic.entities, ...ends },
  };
  return (await accepts(open)) ? open : periodic;
}

test.for(tried)('$name: the back ends agree with js in Chromium', async (subject, context) => {
  const page = await libraryPage(context);
  const scene = await channelFor(subject);
  const names = ['velocity', 'pressure', ...(scene.fluids.water ? ['fraction.water'] : [])];
  const expected = await fieldsAfter(scene, 100, { backend: 'js' }, names);
  for (const backend of ['wasm', ...gpusFor(subject, tried.indexOf(subject))]) {
    const { fields, description } = await page.evaluate(runInLibrary, [scene, backend, 100, names]);
    if (backend === 'gpujs') expect(description).toContain('webgl2 mode');
    expectAgreement(fields, expected, backend);
  }
});
