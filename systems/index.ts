import { Face, Fill, InitialVelocity, Region, Wall } from '../components/index.js';
import { definePlugin } from '../src/plugin/index.js';
import { findPatches, labelCells } from './boundary/patches.js';
import { checkEntities } from './flow/entities.js';
import { colorGradient } from './models/color-gradient.js';
import { singlePhase } from './models/single-phase.js';
import { drops } from './probes/drops.js';
import { line, point } from './probes/points.js';
import { kineticEnergy, mass } from './probes/totals.js';

/** The built-in physics is a plug-in like any other. */
export const builtIn = definePlugin({
  components: [Face, Region, Fill, InitialVelocity, Wall],
  models: [singlePhase, colorGradient],
  probes: [mass, kineticEnergy, point, line, drops],
  async check(context) {
    checkEntities(context);
    await findPatches(context);
  },
  setup(context) {
    context.addSystem(labelCells(context));
  },
});
