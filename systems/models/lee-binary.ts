import { defineModel } from '../../src/plugin/index.js';
import { aroundCollisions, binaryFlow, binaryOptions } from '../diffuse/binary.js';
import { quartic } from '../diffuse/free-energy.js';
import { DiffuseInterface } from '../diffuse/interface.js';
import { capillaryForce, momentumCollision, momentumMoments } from '../diffuse/momentum.js';
import { LeeOrderPopulations } from '../diffuse/order.js';
import { dampingOperator } from '../diffuse/operator.js';
import { diffuseTimeStep, warnOfLimits } from '../diffuse/time-step.js';
import { bodyForce } from '../flow/body-force.js';
import { declineUnlessTwo } from '../flow/fluids.js';
import { velocitySetOf } from '../flow/lattice.js';
import { mixViscosity, relaxationLimit } from '../flow/mixture.js';

/** Lee's model, as Chiappini and others give it. The arithmetic mean keeps an interface with a gas viscous. */
export const leeBinary = defineModel({
  name: 'lee-binary',
  summary: 'Two fluids at density ratios up to 1000, by the Cahn–Hilliard equation with no spurious currents.',
  options: binaryOptions,
  viscosityLimit: relaxationLimit,
  decline: declineUnlessTwo,
  timeStep: (_, context) => diffuseTimeStep(context),
  async build(options, context) {
    await warnOfLimits(context, options.width);
    const set = velocitySetOf(options, context);
    const phase = new DiffuseInterface(context, { set, energy: quartic, width: options.width, mixing: 'arithmetic' });
    const flow = binaryFlow(phase);
    const order = new LeeOrderPopulations(phase, options.mobility);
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
