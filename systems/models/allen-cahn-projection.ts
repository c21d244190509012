import { Fluid } from '../../components/index.js';
import { defineModel, significant } from '../../src/plugin/index.js';
import { declineUnlessTwo, densityRatio } from '../flow/fluids.js';
import { allenCahnDynamics } from '../phase-field/allen-cahn.js';
import { PhaseField, widthOption } from '../phase-field/index.js';
import { explicitTimeStep, twoFluidSystems } from '../projection/common.js';
import { LinkFlow } from '../projection/flow.js';
import { projectedFlow, projectionOptions } from '../projection/projection.js';
import { faceLinks } from '../projection/surroundings.js';
import { viscousPartsLimit } from '../projection/viscosity.js';
import { yieldStressOf } from '../rheology/laws.js';

/** The interface of `allen-cahn`, which keeps small drops, in the flow of `projection`, which cannot be compressed. */
export const allenCahnProjection = defineModel({
  name: 'allen-cahn-projection',
  summary: 'Two fluids at any density ratio, by the conservative Allen–Cahn equation and pressure projection.',
  options: { ...projectionOptions, width: widthOption(3) },
  viscosityLimit: viscousPartsLimit,
  decline: declineUnlessTwo,
  recommend: (context) => ({
    // Explicit viscosity takes far longer over unyielded fluid than a lattice Boltzmann flow does.
    score: densityRatio(context) <= 10 && context.world.all(Fluid).some(({ law }) => yieldStressOf(law)) ? 0.5 : 5,
    reason: `the densities differ by a factor of ${significant(densityRatio(context), 3)}, and it gives each fluid its own inertia and keeps its volume`,
  }),
  timeStep: (_, context) => explicitTimeStep(context),
  build(options, context) {
    const { width } = options;
    const field = new PhaseField(context, {
      set: faceLinks(context),
      width,
      dynamics: (speed) => allenCahnDynamics(speed, 0),
    });
    const flow = new LinkFlow(field);
    return [...twoFluidSystems(flow), ...projectedFlow(flow, options)];
  },
});
