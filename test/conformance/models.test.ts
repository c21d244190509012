import { describe, expect, test } from 'vitest';
import { fieldsAfter, largest, largestDifference, requireBackend, start } from '../support/index.js';
import { onSlowCompilers } from './coverage.js';
import { subjects } from './subjects.js';

const compared = (scene) => ['velocity', 'pressure', ...(scene.fluids.water ? ['fraction.water'] : [])];

describe.each(subjects)('$name', ({ model, axes, scene }) => {
  const precise = { ...scene, precision: 'f64' };

  test("conserves each fluid's mass", async () => {
    const simulation = await start(precise);
    const before = (await simulation.sample()).probes.mass;
    const after = (await simulation.run()).probes.mass;
    for (const fluid of Object.keys(scene.fluids)) {
      expect(before[fluid]).toBeGreaterThan(10);
      expect(Math.abs(after[fluid] / before[fluid] - 1)).toBeLessThan(model.massError ?? 1e-12);
    }
  });

  test('keeps a mirror-symmetric scene symmetric', async () => {
    const { velocity } = await fieldsAfter(precise, 40, {}, ['velocity']);
    const [columns, rows] = scene.domain.size;
    const mirrored = velocity.map((_, index) => {
      const [cell, component] = [Math.floor(index / axes), index % axes];
      const row = Math.floor(cell / columns) % rows;
      return (component === 1 ? -1 : 1) * velocity[index + (rows - 1 - 2 * row) * columns * axes];
    });
    expect(largest(velocity)).toBeGreaterThan(1e-3);
    expect(largestDifference(velocity, mirrored)).toBeLessThan(1e-6 * largest(velocity));
  });

  let onJs;
  // Sums over the grid are the only arithmetic whose order differs between these back ends.
  test.for(onSlowCompilers({ model, axes }) ? ['wasm', 'native'] : ['wasm'])(
    'agrees with js on %s',
    async (backend, context) => {
      await requireBackend(context, backend);
      const subject = axes === 2 ? precise : scene;
      const expected = await (onJs ??= fieldsAfter(subject, 12, { backend: 'js' }, compared(scene)));
      const found = await fieldsAfter(subject, 12, { backend }, compared(scene));
      for (const name of compared(scene)) {
        expect(largestDifference(found[name], expected[name]), name).toBeLessThanOrEqual(
          (axes === 2 ? 1e-10 : 1e-4) * largest(expected[name]),
        );
      }
    },
  );

  test('gives the same bits on any number of threads', async () => {
    const wide = { ...scene, domain: { ...scene.domain, size: scene.domain.size.with(0, axes === 2 ? 601 : 53) } };
    const expected = await fieldsAfter(wide, 10, { threads: 1 }, compared(scene));
    const found = await fieldsAfter(wide, 10, { threads: 3 }, compared(scene));
    for (const name of compared(scene)) expect(largestDifference(found[name], expected[name]), name).toBe(0);
  });
});
