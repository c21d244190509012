import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { numbered } from '../../src/node/files.js';
import { folderWith } from '../support/index.js';
import { record, resultsIn } from '../support/runs.js';
import { inFull } from './coverage.js';
import { accepts, subjects } from './subjects.js';

/** Runs the scene through, then its second half again, from the checkpoint in the middle. */
async function expectResumable(subject, half) {
  const run = { steps: 2 * half, checkpointEvery: half };
  const [scene, out] = [{ ...subject, run, output: { every: half, formats: ['vtk'] } }, folderWith()];
  const { probes } = await record(scene, out);
  const expected = resultsIn(out);
  for (const file of [
    `checkpoints/${numbered('checkpoint', run.steps, 'bin')}`,
    `vtk/${numbered('fields', run.steps, 'vti')}`,
  ])
    rmSync(join(out, file));
  let from;
  const resumed = await record(scene, out, { resume: true, onStart: ({ instant }) => (from = instant.step) });
  expect([from, resumed.probes]).toEqual([half, probes]);
  expect(resultsIn(out)).toEqual(expected);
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

describe.each(subjects)('$name', ({ model, axes, scene }) => {
  const half = inFull({ model, axes }) ? 100 : 11;
  test(`gives the same bits in ${half} steps and ${half} more as in one run`, () => expectResumable(scene, half));

  if (axes === 2) {
    test('resumes a channel at an odd step', async (context) => {
      context.skip(!(await accepts(channel(scene))), 'the model declines these boundaries');
      await expectResumable(channel(scene), 31);
    });
  }
});
