import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { largestDifference, requires } from './index.js';

declare const meniscus;

/** For `page.evaluate` on a library page: a frame and the probes after some steps, and what ran them. */
export async function runInLibrary([scene, backend, steps, names]) {
  const simulation = await meniscus.createSimulation(scene, { backend, threads: 1 });
  await simulation.advance(steps);
  const { description } = simulation.engine.backend;
  const result = { ...(await simulation.frame(names)), ...(await simulation.sample()), description };
  await simulation.dispose();
  return result;
}

/** Each field of a frame is within 1e-4 of the expected one's range. */
export function expectAgreement(fields, expected, backend = '') {
  expect(fields.map(({ name }) => name)).toEqual(Object.keys(expected));
  for (const { name, values } of fields) {
    const range = Math.max(...expected[name]) - Math.min(...expected[name]);
    expect(range, name).toBeGreaterThan(0);
    expect(values).toHaveLength(expected[name].length);
    expect(largestDifference(values, expected[name]) / range, `${backend} ${name}`).toBeLessThan(1e-4);
  }
}

const driver = '/usr/lib/chromium/vk_swiftshader_icd.json';

/** The environment in which a Node process finds WebGPU, in software. */
export function softwareGpu(test) {
  requires(
    test,
    existsSync(driver) ? undefined : "WebGPU in Node is tested with the Vulkan driver of Debian's chromium",
  );
  return { VK_ICD_FILENAMES: driver };
}

/** A drop under a sliding wall, small enough for a software GPU. */
export const smallScene = {
  units: 'lattice',
  domain: { size: [23, 15], periodic: ['x'] },
  model: 'color-gradient',
  fluids: { oil: { density: 1, viscosity: 0.1 }, water: { density: 1, viscosity: 0.05 } },
  interfaces: [{ between: ['oil', 'water'], tension: 0.005 }],
  entities: {
    lid: { face: 'y+', wall: { velocity: [0.02, 0] } },
    drop: { shape: { type: 'sphere', center: [2, 7], radius: 4.5 }, fill: 'water' },
  },
  // It looks at the drops every 25 steps, which would show in the counters.
  systems: { 'drop-events': false },
  probes: { mass: { type: 'mass' } },
  run: { steps: 20 },
};
export const smallFields = ['velocity', 'pressure', 'fraction.water'];
