import { Face, Fill, InitialVelocity, Inlet, Outlet, PressureDrop, Region, Wall } from '../components/index.js';
import { definePlugin } from '../src/plugin/index.js';
import { findPatches } from './boundary/entities.js';
import { labelCells } from './boundary/labels.js';
import { reportScales } from './flow/report.js';
import { contactAngle } from './probes/contact-angle.js';
import { force } from './probes/force.js';
import { flux, permeability, saturation } from './probes/transport.js';
import { checkEntities } from './flow/entities.js';
import { colorGradient } from './models/color-gradient.js';
import { singlePhase } from './models/single-phase.js';
import { drops } from './probes/drops.js';
import { line, point } from './probes/points.js';
import { kineticEnergy, mass } from './probes/totals.js';
import { membranes } from './membrane/plugin.js';
import { projectionModels } from './projection/plugin.js';
import { fronts } from './front/plugin.js';
import { schemes } from './scheme/plugin.js';
import { diffuseModels } from './diffuse/plugin.js';
import { transportModels } from './transport/plugin.js';
import { rheology } from './rheology/plugin.js';
import { jets } from './jets/plugin.js';

const core = definePlugin({
  components: [Face, Region, Fill, InitialVelocity, Wall, Inlet, Outlet, PressureDrop],
  models: [singlePhase, colorGradient],
  probes: [mass, kineticEnergy, point, line, drops, force, flux, permeability, saturation, contactAngle],
  async check(context) {
    checkEntities(context);
    await findPatches(context);
  },
  async setup(context) {
    await reportScales(context);
    context.addSystem(labelCells(context));
  },
});

/** The built-in physics is a list of plug-ins like any other. */
export const builtIn = [
  core,
  membranes,
  projectionModels,
  fronts,
  schemes,
  diffuseModels,
  transportModels,
  rheology,
  jets,
] as const;
