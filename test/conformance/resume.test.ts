import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/index.js';
import { record, resultsIn } from '../support/runs.js';
import { accepts, subjects } from './subjects.js';

async function expectResumable(scene, half) {
  const lasting = (steps) => ({ ...scene, run: { steps }, output: { every: half, formats: ['vtk'] } });
  const [whole, parts] = [folderWith(), folderWith()];
  const { probes } = await record(lasting(2 * half), whole);
  await record(lasting(half), parts);
  let from;
  const onStart = ({ instant }) => (from = instant.step);
  expect((await record(lasting(2 * half), parts, { resume: true, onStart })).probes).toEqual(probes);
  expect(from).toBe(half);
  expect(Object.keys(resultsIn(whole)).filter((name) => name.endsWith('.vti'))).toHaveLength(3);
  expect(resultsIn(parts)).toEqual(resultsIn(whole));
}

/** The 2D scene as a channel, with a post and as many kinds of boundary as fit. */
const channel = ({ entities, ...scene }) => ({
  ...scene,
  domain: { size: scene.domain.size },
  entities: {
    in: { face: 'x-', inlet: { velocity: [0.02, 0] } },
    out: { face: 'x+', outlet: {} },
    lid: { face: 'y+', wall: { slip: true } },
    post: {
      shape: { type: 'sphere', center: [32, 13.3], radius: 4.2 },
      wall: scene.fluids.water ? { contactAngle: { water: 60 } } : {},
    },
    drop: { ...entities.drop, shape: { type: 'sphere', center: [20, 14], radius: 7 } },
  },
});

describe.each(subjects)('$name', ({ axes, scene }) => {
  test('gives the same bits in 100 steps and 100 more as in 200', () => expectResumable(scene, 100));

  if (axes === 2) {
    test('resumes a channel at an odd step', async (context) => {
      context.skip(!(await accepts(channel(scene))), 'the model declines these boundaries');
      await expectResumable(channel(scene), 31);
    });
  }
});
