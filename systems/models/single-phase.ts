import { Fluid } from '../../components/index.js';
import { defineModel } from '../../src/plugin/index.js';
import { latticeBoundaries } from '../boundary/index.js';
import { collision } from '../collision/index.js';
import { bodyForce } from '../flow/body-force.js';
import { initializeFlow } from '../flow/initial.js';
import { chooseOperator, createFlow, latticeOptions, moments, velocitySetOf } from '../flow/lattice.js';
import { Mixture, mixViscosity, relaxationLimit } from '../flow/mixture.js';
import { addFlowOutputs, latticeAmounts } from '../flow/outputs.js';
import { latticeTimeStep } from '../flow/time-step.js';
import { offerLocalStress } from '../rheology/shear.js';
import { streaming } from '../streaming/index.js';

export const singlePhase = defineModel({
  name: 'single-phase',
  summary: 'Incompressible lattice Boltzmann flow of one fluid.',
  options: latticeOptions,
  viscosityLimit: relaxationLimit,
  decline: ({ world }) => (world.query(Fluid).length > 1 ? 'takes one fluid only' : undefined),
  recommend: () => ({ score: 10, reason: 'the scene has one fluid' }),
  timeStep: (_, context) => latticeTimeStep(context),
  build(options, context) {
    const flow = createFlow(context, velocitySetOf(options, context));
    const mixture = new Mixture(context);
    addFlowOutputs(context, mixture, latticeAmounts(flow));
    offerLocalStress(context, flow);
    return [
      ...initializeFlow(context, flow, options.start),
      ...bodyForce(context, mixture),
      moments(context, flow),
      mixViscosity(context, mixture),
      collision(context, flow, chooseOperator(options, context)),
      streaming([flow.populations]),
      ...latticeBoundaries(context, flow),
    ];
  },
});
