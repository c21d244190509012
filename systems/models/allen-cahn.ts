import { Fluid } from '../../components/index.js';
import { defineModel, z } from '../../src/plugin/index.js';
import { declineUnlessTwo } from '../flow/fluids.js';
import { latticeOption, velocitySetOf } from '../flow/lattice.js';
import { scalesOf } from '../flow/scales.js';
import { allenCahnDynamics } from '../phase-field/allen-cahn.js';
import { PhaseField, widthOption } from '../phase-field/index.js';
import { removeTinyDrops } from '../phase-field/tiny-drops.js';
import { explicitTimeStep, twoFluidSystems } from '../projection/common.js';
import { LinkFlow } from '../projection/flow.js';
import { kineticFlow, kineticOptions } from '../projection/kinetic-scheme.js';
import { viscousPartsLimit } from '../projection/viscosity.js';

/** How far the expected pressures may compress the heavier fluid. */
const compression = 0.003;

/** Miyatsu, Yoshino and Suzuki's model. It solves no equation over the grid, and is slightly compressible instead. */
export const allenCahn = defineModel({
  name: 'allen-cahn',
  summary: 'Drops in a gas, by the conservative Allen–Cahn equation and the lattice kinetic scheme.',
  options: {
    lattice: latticeOption.describe('D2Q9 in 2D and D3Q15 in 3D, unless given.'),
    ...kineticOptions,
    width: widthOption(4),
    mobility: z
      .number()
      .min(0)
      .max(0.1)
      .default(1 / 60)
      .describe('M, in lattice units. A fast flow raises it.'),
    antiDiffusion: z
      .number()
      .min(0.2)
      .max(1.6)
      .default(1)
      .describe("Multiplies the anti-diffusion: the paper's 1 / C."),
    removeBelow: z
      .number()
      .positive()
      .optional()
      .describe('Drops and bubbles under this diameter, in cells, are removed.'),
  },
  viscosityLimit: viscousPartsLimit,
  decline: declineUnlessTwo,
  async timeStep({ pressureIterations }, context) {
    const { pressure, peakSpeed, tension, length } = await scalesOf(context);
    const density = Math.max(...context.world.all(Fluid).map((fluid) => fluid.density.value));
    const greatest = Math.max(pressure, 0.5 * density * peakSpeed ** 2, tension / length);
    const acoustic = context.units.dx * Math.sqrt((compression * density * pressureIterations) / 6 / greatest);
    return Math.min(acoustic, await explicitTimeStep(context));
  },
  build(options, context) {
    const lattice = options.lattice ?? (context.grid.dimensions === 3 ? 'D3Q15' : undefined);
    const field = new PhaseField(context, {
      set: velocitySetOf(options.lattice ? options : { lattice }, context),
      // Scaling the anti-diffusion of Eq. 24 is scaling 1 / W.
      width: options.width / options.antiDiffusion,
      dynamics: (speed) => allenCahnDynamics(speed, options.mobility),
    });
    const flow = new LinkFlow(field);
    return [
      ...twoFluidSystems(flow),
      ...kineticFlow(flow, options),
      ...(options.removeBelow ? [removeTinyDrops(field.phases[0], options.removeBelow)] : []),
    ];
  },
});
