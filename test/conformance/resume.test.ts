import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/index.js';
import { record, resultsIn } from '../support/runs.js';
import { subjects } from './subjects.js';

describe.each(subjects)('$name', ({ scene }) => {
  const lasting = (steps) => ({ ...scene, run: { steps }, output: { every: 100, probesEvery: 50, formats: ['vtk'] } });

  test('gives the same bits in 100 steps and 100 more as in 200', async () => {
    const [whole, parts] = [folderWith(), folderWith()];
    const { probes } = await record(lasting(200), whole);
    await record(lasting(100), parts);
    let from;
    const resumed = await record(lasting(200), parts, {
      resume: true,
      onStart: ({ instant }) => (from = instant.step),
    });
    expect(from).toBe(100);
    expect(resumed.probes).toEqual(probes);
    expect(Object.keys(resultsIn(whole))).toContain('vtk/fields-00000200.vti');
    expect(resultsIn(parts)).toEqual(resultsIn(whole));
  });
});
