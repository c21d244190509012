import { defineModel } from '../../src/plugin/index.js';
import { aroundCollisions, binaryFlow, binaryOptions } from '../diffuse/binary.js';
import { quartic } from '../diffuse/free-energy.js';
import { DiffuseInterface } from '../diffuse/interface.js';
import { capillaryForce, momentumCollision, momentumMoments } from '../diffuse/momentum.js';
import { OrderPopulations } from '../diffuse/order.js';
import { dampingOperator } from '../diffuse/operator.js';
import { diffuseTimeStep, warnOfLimits } from '../diffuse/time-step.js';
import { bodyForce } from '../flow/body-force.js';
import { declineBeyond } from '../flow/fluids.js';
import { velocitySetOf } from '../flow/lattice.js';
import { mixViscosity, relaxationLimit } from '../flow/mixture.js';

/** The Newtonian base of Xie, Zhang, Bertola and Wang's model. */
export const cahnHilliard = defineModel({
  name: 'cahn-hilliard',
  summary: 'Two fluids of different density, by the Cahn–Hilliard equation.',
  options: binaryOptions,
  viscosityLimit: relaxationLimit,
  decline: (context) => declineBeyond(context, 100),
  timeStep: (_, context) => diffuseTimeStep(context),
  async build(options, context) {
    await warnOfLimits(context, options.width);
    const set = velocitySetOf(options, context);
    const phase = new DiffuseInterface(context, { set, energy: quartic, width: options.width });
    const flow = binaryFlow(phase);
    const order = new OrderPopulations(phase, options.mobility);
    return [
      ...bodyForce(context, phase.mixture),
      capillaryForce(flow),
      momentumMoments(flow),
      mixViscosity(context, phase.mixture, 2),
      momentumCollision(flow, dampingOperator(options, context)),
      order.collision(),
      ...aroundCollisions(flow, order, options.quench),
    ];
  },
});
