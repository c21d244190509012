import { Fill, Fluid, Inlet, Outlet, Region } from '../../components/index.js';
import { defineModel, z } from '../../src/plugin/index.js';
import type { Context } from '../../src/plugin/index.js';
import { latticeBoundaries } from '../boundary/index.js';
import { collision } from '../collision/index.js';
import { bodyForce } from '../flow/body-force.js';
import { declineUnlessTwo, densityRatio } from '../flow/fluids.js';
import { initializeFlow } from '../flow/initial.js';
import { chooseOperator, createFlow, latticeOptions, moments, velocitySetOf } from '../flow/lattice.js';
import { mixViscosity, relaxationLimit } from '../flow/mixture.js';
import { addFlowOutputs } from '../flow/outputs.js';
import { latticeTimeStep } from '../flow/time-step.js';
import { freeEnergyDynamics } from '../phase-field/free-energy.js';
import { PhaseField, widthOption } from '../phase-field/index.js';
import { latticeCoupling } from '../phase-field/lattice-coupling.js';
import { dropsOf, startPhaseField } from '../phase-field/start.js';
import { faceLinks } from '../projection/surroundings.js';
import { offerLocalStress } from '../rheology/shear.js';
import { streaming } from '../streaming/index.js';

function namesOfDrops(context: Context, options: object): string[] {
  const { world } = context;
  const { name } = world.all(Fluid)[1];
  const drops = dropsOf(context, name);
  const unshaped = world.query(Fill).some((entity) => world.get(entity, Fill) === name && !world.get(entity, Region));
  const entering = [...world.all(Inlet), ...world.all(Outlet)].some(({ fluid }) => fluid === name);
  if (!drops.length || unshaped || entering)
    context.fail(
      options,
      `all of ${name} must then start as fills with a shape, and none may enter. Change those, or remove this key.`,
      'separateDrops',
    );
  return drops.map((entity) => world.nameOf(entity));
}

/** Inamuro, Tomita and Ogino's model: a lattice Boltzmann flow carries a free-energy index function. */
export const indexFunction = defineModel({
  name: 'index-function',
  summary: 'Two fluids of equal density, by a free-energy index function; drops can be kept from merging.',
  options: {
    ...latticeOptions,
    width: widthOption(2.5),
    separateDrops: z
      .boolean()
      .default(false)
      .describe('Gives each fill of the second fluid its own index function, so that they never merge.'),
  },
  viscosityLimit: relaxationLimit,
  decline: (context) =>
    declineUnlessTwo(context) ??
    (densityRatio(context) > 1.25 ? 'takes densities that differ by a quarter at most' : undefined),
  timeStep: (_, context) => latticeTimeStep(context),
  build(options, context) {
    const field = new PhaseField(context, {
      set: faceLinks(context),
      width: options.width,
      dynamics: freeEnergyDynamics,
      drops: options.separateDrops ? namesOfDrops(context, options) : undefined,
    });
    const flow = createFlow(context, velocitySetOf(options, context));
    addFlowOutputs(context, field.mixture, (cell) => field.amounts(cell));
    offerLocalStress(context, flow);
    return [
      ...startPhaseField(field),
      ...initializeFlow(context, flow, options.start),
      ...bodyForce(context, field.mixture),
      ...latticeCoupling(field),
      moments(context, flow),
      mixViscosity(context, field.mixture),
      collision(context, flow, chooseOperator(options, context)),
      streaming([flow.populations]),
      ...latticeBoundaries(context, flow),
      ...field.systems,
    ];
  },
});
