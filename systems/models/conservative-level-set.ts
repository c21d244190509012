import { Fluid } from '../../components/index.js';
import { defineModel, z } from '../../src/plugin/index.js';
import type { Context } from '../../src/plugin/index.js';
import { latticeBoundaries } from '../boundary/index.js';
import { collision } from '../collision/index.js';
import { bodyForce } from '../flow/body-force.js';
import { paintFills } from '../flow/fills.js';
import { declineUnlessTwo, densityRatio } from '../flow/fluids.js';
import { initializeFlow } from '../flow/initial.js';
import { chooseOperator, createFlow, latticeOptions, moments, velocitySetOf } from '../flow/lattice.js';
import { Mixture, mixViscosity, relaxationLimit } from '../flow/mixture.js';
import { addFlowOutputs, latticeAmounts } from '../flow/outputs.js';
import { scalesOf } from '../flow/scales.js';
import { latticeTimeStep } from '../flow/time-step.js';
import { widthOption } from '../phase-field/index.js';
import { Colors } from '../recolor/colors.js';
import { colorField } from '../recolor/index.js';
import { offerLocalStress } from '../rheology/shear.js';
import { streaming } from '../streaming/index.js';
import { surfaceTension } from '../surface-force/pairs.js';
import { levelSetCollision } from '../transport/populations.js';
import { pairWetting } from '../wetting/pairs.js';

/** In lattice units. The least keeps the profile of a drop at rest; the greatest is Γ = 1. */
const mobilities = { least: 0.02, greatest: 0.096 };

/**
 * Their Eq. 31: the profile mends as fast as the flow moves it. Tension alone moves it too, where a drop meets an edge or
 * another drop, at a speed that inertia or viscosity limits.
 */
async function usualMobility(context: Context, width: number): Promise<number> {
  const { world, units } = context;
  const { peakSpeed, tension } = await scalesOf(context);
  const viscosity = Math.min(...world.all(Fluid).map((fluid) => fluid.viscosity.value));
  const capillary = 0.5 * Math.min(Math.sqrt(tension / (units.density * width * units.dx)), tension / viscosity);
  const matched = ((width / 4) * Math.max(peakSpeed, capillary)) / units.scale('velocity');
  return Math.min(mobilities.greatest, Math.max(mobilities.least, matched));
}

/** Takada and others' model: a second set of populations carries the level set, at a width that does not change. */
export const conservativeLevelSet = defineModel({
  name: 'conservative-level-set',
  summary: 'Two fluids of similar density on patterned and textured walls, by a conservative level set.',
  options: {
    ...latticeOptions,
    width: widthOption(4),
    mobility: z
      .number()
      .positive()
      .max(mobilities.greatest)
      .optional()
      .describe('D₀, in lattice units. It follows the expected speed unless given.'),
  },
  viscosityLimit: relaxationLimit,
  decline: (context) =>
    declineUnlessTwo(context) ??
    (densityRatio(context) > 2 ? 'takes densities that differ by a factor of 2 at most' : undefined),
  timeStep: (_, context) => latticeTimeStep(context),
  async build(options, context) {
    const { world } = context;
    const { width } = options;
    const [first, second] = world.all(Fluid);
    if (densityRatio(context) > 1.25)
      context.warn(
        second.density,
        `this model gives both fluids the inertia of ${first.name}. Only their weights differ.`,
      );
    const mobility = options.mobility ?? (await usualMobility(context, width));
    context.report('lattice', 'mobility', mobility);
    const set = velocitySetOf(options, context);
    const colors = new Colors(context, set, 2 / width);
    const flow = createFlow(context, set, colors.shares);
    const mixture = new Mixture(context, colors.fractionFields);
    addFlowOutputs(context, mixture, latticeAmounts(flow));
    offerLocalStress(context, flow);
    return [
      paintFills(context, mixture),
      ...initializeFlow(context, flow, options.start),
      ...bodyForce(context, mixture),
      ...surfaceTension(context, flow, colors, 'force'),
      moments(context, flow),
      mixViscosity(context, mixture, 2),
      collision(context, flow, chooseOperator(options, context)),
      levelSetCollision(context, flow, { normal: colors.pairs[0].normal, width, mobility }),
      streaming([flow.populations, flow.shares[0].populations]),
      ...latticeBoundaries(context, flow),
      ...colorField(flow),
      ...pairWetting(context, colors),
    ];
  },
});
