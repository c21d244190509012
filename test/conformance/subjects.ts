import { checkScene, SceneError } from '../../src/node.js';
import { builtIn } from '../../systems/index.js';

// A model joins the suite by being registered: it is given the first of these materials that it accepts.

const oil = { density: 1, viscosity: 0.1 };
const [water, gas] = [
  { density: 1, viscosity: 0.05 },
  { density: 0.25, viscosity: 0.025 },
];
const materials = [
  { fluids: { oil, water } },
  { fluids: { oil, water: gas } },
  { fluids: { oil } },
  // The tension that a pseudopotential gives these densities.
  { fluids: { oil, water: gas }, tension: 0.0084 },
  // For a model that solves no flow, and follows the drop's velocity. Its only pressure is that of the fluid's weight.
  { fluids: { oil, water }, tension: 0, gravity: [0, -1e-5, 0] },
];

/**
 * A drop between sliding walls, on a grid whose sides are odd. It is its own mirror image in y.
 * `precision` and other keys can be spread over it.
 */
export function sceneFor(model, axes, fluids, tension = 0.005) {
  const cut = (values) => values.slice(0, axes);
  const size = axes === 2 ? [45, 29] : [21, 19, 17];
  const shape = { type: 'ellipsoid', center: cut([4, size[1] / 2, 8]), radii: axes === 2 ? [9, 7] : [6, 5, 5] };
  return {
    units: 'lattice',
    domain: { size, periodic: axes === 2 ? ['x'] : ['x', 'z'] },
    model,
    fluids,
    interfaces: fluids.water ? [{ between: ['oil', 'water'], tension }] : [],
    entities: {
      lid: { face: 'y+', wall: { velocity: cut([0.02, 0, 0]) } },
      floor: { face: 'y-', wall: { velocity: cut([0.02, 0, 0]) } },
      drop: { shape, velocity: cut([-0.01, 0, 0]), ...(fluids.water && { fill: 'water' }) },
    },
    probes: { mass: { type: 'mass' } },
    run: { steps: 100 },
  };
}

/** False if the model declines the scene. Any other error is thrown. */
export function accepts(scene) {
  return checkScene(scene, { backend: 'js' }).then(
    () => true,
    (error) =>
      error instanceof SceneError && /cannot run this scene/.test(error.message) ? false : Promise.reject(error),
  );
}

async function subjectsOf(model) {
  const found = [];
  for (const axes of [2, 3]) {
    for (const { fluids, tension, gravity } of materials) {
      const scene = {
        ...sceneFor(model.name, axes, fluids, tension),
        ...(gravity && { gravity: gravity.slice(0, axes) }),
      };
      if (!(await accepts(scene))) continue;
      found.push({ name: `${model.name} in ${axes}D`, model, axes, scene });
      break;
    }
  }
  if (!found.length) throw new Error(`${model.name} accepts none of the conformance scenes.`);
  return found;
}

export const subjects = (await Promise.all(builtIn.flatMap((plugin) => plugin.models ?? []).map(subjectsOf))).flat();
