import { defineModel, z } from '../../src/plugin/index.js';
import { quartic } from '../diffuse/free-energy.js';
import { DiffuseInterface } from '../diffuse/interface.js';
import { LiquidVapor } from '../diffuse/liquid-vapor.js';
import { capillaryForce, startMomentum } from '../diffuse/momentum.js';
import { diffuseBoundaries } from '../diffuse/patches.js';
import { declineUnlessLiquidAndVapor, greatestTension, reportSound } from '../diffuse/sound.js';
import { startInterface } from '../diffuse/start.js';
import { dampingOperator, diffuseOptions } from '../diffuse/operator.js';
import { diffuseTimeStep } from '../diffuse/time-step.js';
import { bodyForce } from '../flow/body-force.js';
import { declineUnlessTwo } from '../flow/fluids.js';
import { velocitySetOf } from '../flow/lattice.js';
import { mixViscosity } from '../flow/mixture.js';
import { addFlowOutputs } from '../flow/outputs.js';
import { startingVelocity } from '../flow/starting-velocity.js';
import { streaming } from '../streaming/index.js';

/** Lee and Fischer's model. The fluids are one substance, so each can turn into the other. */
export const leeFischer = defineModel({
  name: 'lee-fischer',
  summary: 'A liquid and its vapour, with no spurious currents.',
  options: {
    ...diffuseOptions,
    form: z
      .enum(['potential', 'pressure'])
      .default('potential')
      .describe('Of the force. The pressure form leaves spurious currents, and is there for comparison.'),
  },
  decline: (context) => declineUnlessTwo(context) ?? declineUnlessLiquidAndVapor(context),
  timeStep: ({ width }, context) => diffuseTimeStep(context, greatestTension(context, width)),
  async build(options, context) {
    await reportSound(context, options.width);
    const set = velocitySetOf(options, context);
    const { width } = options;
    const phase = new DiffuseInterface(context, {
      set,
      energy: quartic,
      width,
      mixing: 'kinematic',
      lifetime: 'state',
    });
    const flow = new LiquidVapor(phase, options.form);
    const [velocity, refresh] = [startingVelocity(context), phase.refresh([])];
    addFlowOutputs(context, phase.mixture, (cell) => phase.amounts(phase.order(cell)));
    return [
      ...startInterface(phase, refresh, velocity),
      startMomentum(flow, velocity, false),
      ...bodyForce(context, phase.mixture),
      capillaryForce(flow),
      flow.moments(),
      mixViscosity(context, phase.mixture),
      flow.collision(dampingOperator(options, context)),
      streaming([flow.populations]),
      ...diffuseBoundaries(flow, flow.gauge),
      ...flow.continuity(),
      ...refresh,
    ];
  },
});
