import { firstAccepted } from '../../src/validation/materials.js';
import { builtIn } from '../../systems/index.js';

export { accepts } from '../../src/validation/materials.js';

// A model joins the suite by being registered: it is given the first materials that it accepts.

/**
 * A drop between sliding walls, on a grid whose sides are odd. It is its own mirror image in y.
 * `precision` and other keys can be spread over it.
 */
function sceneFor(model, axes, { fluids, tension, gravity }) {
  const cut = (values) => values.slice(0, axes);
  const size = axes === 2 ? [45, 29] : [21, 19, 17];
  const shape = { type: 'ellipsoid', center: cut([4, size[1] / 2, 8]), radii: axes === 2 ? [9, 7] : [6, 5, 5] };
  return {
    units: 'lattice',
    domain: { size, periodic: axes === 2 ? ['x'] : ['x', 'z'] },
    model,
    fluids,
    interfaces: fluids.water ? [{ between: ['oil', 'water'], tension }] : [],
    ...(gravity && { gravity: cut(gravity) }),
    entities: {
      lid: { face: 'y+', wall: { velocity: cut([0.02, 0, 0]) } },
      floor: { face: 'y-', wall: { velocity: cut([0.02, 0, 0]) } },
      drop: { shape, velocity: cut([-0.01, 0, 0]), ...(fluids.water && { fill: 'water' }) },
    },
    probes: { mass: { type: 'mass' } },
    run: { steps: 100 },
  };
}

async function subjectsOf(model) {
  const found = [];
  for (const axes of [2, 3]) {
    const scene = await firstAccepted((materials) => sceneFor(model.name, axes, materials));
    if (scene) found.push({ name: `${model.name} in ${axes}D`, model, axes, scene });
  }
  if (!found.length) throw new Error(`${model.name} accepts none of the conformance scenes.`);
  return found;
}

export const subjects = (await Promise.all(builtIn.flatMap((plugin) => plugin.models ?? []).map(subjectsOf))).flat();
