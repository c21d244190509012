import { describe, expect, test } from 'vitest';
import { checkScene } from '../../src/node.js';
import { fieldsAfter, largest, largestDifference, requireBackend, start } from '../support/index.js';
import { inFull } from './coverage.js';
import { subjects } from './subjects.js';

const compared = (scene) => ['velocity', 'pressure', ...(scene.fluids.water ? ['fraction.water'] : [])];

describe.each(subjects)('$name', ({ model, axes, scene }) => {
  const full = inFull({ model, axes });
  const precise = { ...scene, precision: 'f64' };

  test("keeps a mirror-symmetric scene symmetric, and conserves each fluid's mass", async () => {
    const simulation = await start(precise);
    const before = (await simulation.sample()).probes.mass;
    await simulation.advance(40);
    const { values: velocity } = await simulation.field('velocity');
    const [columns, rows] = scene.domain.size;
    const mirrored = velocity.map((_, index) => {
      const [cell, component] = [Math.floor(index / axes), index % axes];
      const row = Math.floor(cell / columns) % rows;
      return (component === 1 ? -1 : 1) * velocity[index + (rows - 1 - 2 * row) * columns * axes];
    });
    expect(largest(velocity)).toBeGreaterThan(1e-3);
    expect(largestDifference(velocity, mirrored)).toBeLessThan(1e-6 * largest(velocity));

    const after = (await simulation.run()).probes.mass;
    for (const fluid of Object.keys(scene.fluids)) {
      expect(before[fluid]).toBeGreaterThan(10);
      expect(Math.abs(after[fluid] / before[fluid] - 1)).toBeLessThan(model.massError ?? 1e-12);
    }
  });

  // Large faces get kernels of their own.
  test.runIf(axes === 3)('can be scheduled in a large box of walls', async () => {
    const { schedule } = await checkScene({ ...scene, domain: { size: [64, 64, 64] } }, { backend: 'js' });
    expect(schedule.length).toBeGreaterThan(0);
  });

  let onJs;
  // Sums over the grid are the only arithmetic whose order differs between these back ends.
  test.for(full ? ['wasm', 'native'] : ['wasm'])('agrees with js on %s', async (backend, context) => {
    await requireBackend(context, backend);
    const [subject, steps] = [axes === 2 ? precise : scene, full ? 12 : 4];
    const expected = await (onJs ??= fieldsAfter(subject, steps, { backend: 'js' }, compared(scene)));
    const found = await fieldsAfter(subject, steps, { backend }, compared(scene));
    for (const name of compared(scene)) {
      expect(largestDifference(found[name], expected[name]), name).toBeLessThanOrEqual(
        (axes === 2 ? 1e-10 : 1e-4) * largest(expected[name]),
      );
    }
  });

  // Each thread compiles every kernel again.
  test.runIf(full)('gives the same bits on any number of threads', async () => {
    const wide = { ...scene, domain: { ...scene.domain, size: scene.domain.size.with(0, axes === 2 ? 601 : 53) } };
    const expected = await fieldsAfter(wide, 10, { threads: 1 }, compared(scene));
    const found = await fieldsAfter(wide, 10, { threads: 3 }, compared(scene));
    for (const name of compared(scene)) expect(largestDifference(found[name], expected[name]), name).toBe(0);
  });
});
