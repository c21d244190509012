import { Fluid } from '../../components/index.js';
import { defineModel, z } from '../../src/plugin/index.js';
import { latticeBoundaries } from '../boundary/index.js';
import { collision } from '../collision/index.js';
import { bodyForce } from '../flow/body-force.js';
import { tensionBetween } from '../flow/entities.js';
import { densityRatio } from '../flow/fluids.js';
import { initializeFlow, paintFills } from '../flow/initial.js';
import { chooseOperator, createFlow, latticeOptions, moments, velocitySetOf } from '../flow/lattice.js';
import { Mixture, mixViscosity } from '../flow/mixture.js';
import { addFlowOutputs, latticeAmounts } from '../flow/outputs.js';
import { latticeTimeStep } from '../flow/scales.js';
import { colorField, greatestSharpness, recolor } from '../recolor/index.js';
import { streaming } from '../streaming/index.js';
import { interfaceNormal, surfaceForce } from '../surface-force/index.js';
import { wetting } from '../wetting/index.js';

/** Wu, Tsutahara and Tajiri's model. Both fluids have the first one's inertia; their densities act through gravity. */
export const colorGradient = defineModel({
  name: 'color-gradient',
  summary: 'Two immiscible fluids of similar density, by a surface force and recolouring.',
  options: {
    ...latticeOptions,
    sharpness: z
      .number()
      .gt(0)
      .max(1)
      .optional()
      .describe(
        'β of the recolouring: the greater, the thinner the interface. 0.7, or 0.57 on D3Q15 and D3Q27, unless given.',
      ),
  },
  decline(context) {
    if (context.world.query(Fluid).length !== 2) return 'takes exactly two fluids';
    return densityRatio(context) > 2 ? 'takes densities that differ by a factor of 2 at most' : undefined;
  },
  recommend: (context) => ({
    score: densityRatio(context) <= 1.25 ? 10 : 1,
    reason: 'the scene has two fluids of similar density',
  }),
  timeStep: (_, context) => latticeTimeStep(context),
  build(options, context) {
    const { world } = context;
    const [first, second] = world.all(Fluid);
    if (densityRatio(context) > 1.25)
      context.warn(
        second.density,
        `color-gradient gives both fluids the inertia of ${first.name}. Only their weights differ.`,
      );
    const set = velocitySetOf(options, context);
    const sharpness = options.sharpness ?? greatestSharpness(set);
    const fraction = world.field({ name: 'fraction', shape: 'scalar', lifetime: 'derived', outside: 'kept' });
    const normal = world.field({ name: 'normal', shape: 'vector', lifetime: 'derived', outside: 'kept' });
    const share = { fluid: second.name, fraction, populations: world.field({ name: 'color populations', shape: set }) };
    const flow = createFlow(context, set, [share]);
    const mixture = new Mixture(context, [fraction]);
    const surface = { set, fraction, normal };
    addFlowOutputs(context, mixture, latticeAmounts(flow));
    return [
      paintFills(context, mixture),
      ...initializeFlow(context, flow, options.start),
      ...bodyForce(context, mixture),
      surfaceForce(context, surface, tensionBetween(context, first.name, second.name)?.lattice ?? 0),
      moments(context, flow),
      mixViscosity(context, mixture, 2),
      collision(context, flow, chooseOperator(options, context)),
      recolor(context, flow, share, normal, sharpness),
      streaming([flow.populations, share.populations]),
      ...latticeBoundaries(context, flow),
      ...colorField(flow, share),
      interfaceNormal(context, surface),
      ...wetting(context, {
        fluid: second.name,
        fraction,
        normal,
        steepness: sharpness,
        after: { fraction: ['color-field'], normal: ['normal'] },
      }),
    ];
  },
});
