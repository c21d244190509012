import { defineModel } from '../../src/plugin/index.js';
import { declineUnlessTwo } from '../flow/fluids.js';
import { freeEnergyDynamics } from '../phase-field/free-energy.js';
import { PhaseField, widthOption } from '../phase-field/index.js';
import { explicitTimeStep, twoFluidSystems } from '../projection/common.js';
import { LinkFlow } from '../projection/flow.js';
import { projectedFlow, projectionOptions } from '../projection/projection.js';
import { faceLinks } from '../projection/surroundings.js';
import { viscousPartsLimit } from '../projection/viscosity.js';

/** Yoshino, Nakamura and Takeuchi's model: a free-energy order parameter, a predicted velocity, and its projection. */
export const projection = defineModel({
  name: 'projection',
  summary: 'Two fluids at any density ratio, by a free-energy order parameter and pressure projection.',
  options: { ...projectionOptions, width: widthOption(4) },
  viscosityLimit: viscousPartsLimit,
  decline: declineUnlessTwo,
  timeStep: (_, context) => explicitTimeStep(context),
  build(options, context) {
    const settings = { set: faceLinks(context), width: options.width, dynamics: freeEnergyDynamics };
    const flow = new LinkFlow(new PhaseField(context, settings));
    return [...twoFluidSystems(flow), ...projectedFlow(flow, options)];
  },
});
