import { Fluid } from '../../components/index.js';
import { defineModel, math } from '../../src/plugin/index.js';
import { declineSlippingShapes } from '../boundary/patches.js';
import { bodyForce } from '../flow/body-force.js';
import { latticeOption, velocitySetOf } from '../flow/lattice.js';
import { Mixture, mixViscosity } from '../flow/mixture.js';
import { addFlowOutputs } from '../flow/outputs.js';
import { latticeLimits, latticeTimeStep } from '../flow/time-step.js';
import { kineticLimits, sumMomentum, sumPressure } from '../kinetic/index.js';
import { flowState } from '../projection/flow.js';
import { faceLinks, Surroundings } from '../projection/surroundings.js';

/** Yoshino, Hotta, Hirozane and Endo's model. Its state is the velocity and the pressure. */
export const kineticScheme = defineModel({
  name: 'kinetic-scheme',
  summary: 'One fluid, by the lattice kinetic scheme, which stores no populations.',
  options: { lattice: latticeOption.describe('D2Q9 in 2D and D3Q15 in 3D, unless given.') },
  viscosityLimit: 1 / 3,
  decline(context) {
    const fluids = context.world.all(Fluid);
    if (fluids.length > 1) return 'takes one fluid only';
    return declineSlippingShapes(context);
  },
  timeStep: (_, context) =>
    latticeTimeStep(context, { ...latticeLimits, speed: 0.05, thinnest: kineticLimits.compact }),
  build(options, context) {
    const { world, grid, units } = context;
    const [{ name, viscosity }] = world.all(Fluid);
    if (viscosity.number > kineticLimits.stable)
      context.fail(
        viscosity,
        `over the density, it is ${viscosity.number.toPrecision(3)} in lattice units, and this model takes ${kineticLimits.stable} at most. ` +
          `${units.system === 'si' ? 'Shorten the time step' : 'Lower it'}, or choose single-phase.`,
      );
    const flow = {
      context,
      set: velocitySetOf(options.lattice || grid.dimensions === 2 ? options : { lattice: 'D3Q15' }, context),
      around: new Surroundings(context, faceLinks(context), name),
      velocity: world.field({ name: 'flow velocity', shape: 'vector' }),
      pressure: world.field({ name: 'flow pressure', shape: 'scalar' }),
    };
    const mixture = new Mixture(context);
    addFlowOutputs(context, mixture, (cell) => [math`1 + 3 * ${cell.read(flow.pressure)}`]);
    return [
      ...flow.around.systems,
      ...flowState(flow),
      ...bodyForce(context, mixture),
      mixViscosity(context, mixture),
      sumMomentum(flow),
      sumPressure(flow),
    ];
  },
});
