import { describe, expect, test } from 'vitest';
import { obstacleCourse, poissonTrial } from '../../src/validation/poisson-trial.js';

const options = { backend: 'wasm', threads: 1 };

describe('the pressure solver', () => {
  test.each([[[64, 64]], [[97, 51]], [[25, 22, 19]]])('gains six digits in 20 iterations on %j', async (size) => {
    const trial = await poissonTrial(obstacleCourse(size), { solver: 'multigrid', tolerance: 1e-6 }, options);
    expect(trial.iterations).toBeLessThanOrEqual(20);
    expect(trial.trueResidual).toBeLessThan(1e-6);
    expect(trial.warnings.join()).not.toMatch(/converge/);
  });

  test('solves chambers that a wall seals off from each other', async () => {
    const scene = obstacleCourse([48, 48]);
    const entities = { ...scene.entities, divider: { shape: { type: 'box', min: [0, 16], max: [48, 17] }, wall: {} } };
    const trial = await poissonTrial({ ...scene, entities }, { solver: 'multigrid', tolerance: 1e-6 }, options);
    expect(trial.trueResidual).toBeLessThan(1e-6);
  });

  test('says so when it does not converge', async () => {
    const settings = { solver: 'multigrid', tolerance: 1e-9, mostIterations: 2 } as const;
    const trial = await poissonTrial(obstacleCourse([40, 40]), settings, options);
    expect(trial.converged).toBe(false);
    expect(trial.warnings.join()).toMatch(/did not converge .* in 2 iterations/);
  });
});
