import { MembranePoints } from '../../../src/node.js';

export const plasma = { density: 1, viscosity: 0.1 };
export const ball = (center, radius) => ({ type: 'sphere', center, radius });

/** A periodic box in lattice units, with a probe of all its membranes. */
export const box = (size, entities, extra = {}) => ({
  units: 'lattice',
  domain: { size, periodic: ['x', 'y', 'z'].slice(0, size.length) },
  fluids: { plasma },
  entities,
  probes: { skins: { type: 'membrane' } },
  run: { steps: 10 },
  ...extra,
});

export const skins = async (simulation) => (await simulation.sample()).probes.skins;
export const total = (values) => [...values].reduce((sum, value) => sum + value, 0);

/** Reads and changes the fields of the points. */
export function pointsOf({ world, engine }) {
  const points = world.get(world.lattice, MembranePoints);
  return {
    read: async (name) => (await engine.host.read(points[name])).map((values) => [...values]),
    async change(name, change) {
      await change(await engine.host.write(points[name]));
      await engine.refresh();
    },
  };
}
