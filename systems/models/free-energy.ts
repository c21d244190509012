import { defineModel, z } from '../../src/plugin/index.js';
import { aroundCollisions, binaryFlow, binaryOptions } from '../diffuse/binary.js';
import { idealMixture, quartic } from '../diffuse/free-energy.js';
import { DiffuseInterface } from '../diffuse/interface.js';
import { capillaryForce, momentumCollision, momentumMoments } from '../diffuse/momentum.js';
import { OrderPopulations } from '../diffuse/order.js';
import { dampingOperator } from '../diffuse/operator.js';
import { diffuseTimeStep, warnOfLimits } from '../diffuse/time-step.js';
import { bodyForce } from '../flow/body-force.js';
import { declineBeyond } from '../flow/fluids.js';
import { velocitySetOf } from '../flow/lattice.js';
import { mixViscosity, relaxationLimit } from '../flow/mixture.js';

/** Swift and others' binary fluid, as Li and others, and Langaas and Yeomans, use it. */
export const freeEnergy = defineModel({
  name: 'free-energy',
  summary: 'A binary fluid with a quartic free energy or that of a mixture, and Arrhenius viscosity.',
  options: {
    ...binaryOptions,
    energy: z.enum(['quartic', 'mixture']).default('quartic').describe('The mixture is of two ideal gases that repel.'),
    temperature: z
      .number()
      .min(0.7)
      .max(0.99)
      .default(10 / 11)
      .describe('Of the mixture, over its critical temperature: 2kT / ϖ.'),
  },
  viscosityLimit: relaxationLimit,
  decline: (context) => declineBeyond(context, 100),
  timeStep: (_, context) => diffuseTimeStep(context),
  async build(options, context) {
    await warnOfLimits(context, options.width);
    const set = velocitySetOf(options, context);
    const energy = options.energy === 'quartic' ? quartic : idealMixture(options.temperature);
    const phase = new DiffuseInterface(context, { set, energy, width: options.width, mixing: 'arrhenius' });
    const flow = binaryFlow(phase);
    const order = new OrderPopulations(phase, options.mobility);
    return [
      ...bodyForce(context, phase.mixture),
      capillaryForce(flow),
      momentumMoments(flow),
      mixViscosity(context, phase.mixture),
      momentumCollision(flow, dampingOperator(options, context)),
      order.collision(),
      ...aroundCollisions(flow, order, options.quench),
    ];
  },
});
