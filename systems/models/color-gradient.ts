import { Fluid } from '../../components/index.js';
import { defineModel } from '../../src/plugin/index.js';
import { latticeBoundaries } from '../boundary/index.js';
import { outlet } from '../boundary/outlet.js';
import { collision } from '../collision/index.js';
import { bodyForce } from '../flow/body-force.js';
import { paintFills } from '../flow/fills.js';
import { densityRatio } from '../flow/fluids.js';
import { initializeFlow } from '../flow/initial.js';
import { chooseOperator, createFlow, moments, velocitySetOf } from '../flow/lattice.js';
import { Mixture, mixViscosity, relaxationLimit } from '../flow/mixture.js';
import { addFlowOutputs, latticeAmounts } from '../flow/outputs.js';
import { enhancedEquilibrium } from '../inertia/enhanced.js';
import { impedance } from '../inertia/impedance.js';
import { createInertia, inertialTimeStep, inertiaMethod, similarDensities } from '../inertia/index.js';
import { Colors } from '../recolor/colors.js';
import { colorField, greatestSharpness, recolor, sortColors } from '../recolor/index.js';
import { checkColorOptions, colorOptions } from '../recolor/options.js';
import { offerLocalStress } from '../rheology/shear.js';
import { streaming } from '../streaming/index.js';
import { isForce, surfaceTension } from '../surface-force/pairs.js';
import { pairWetting } from '../wetting/pairs.js';

/** Wu, Tsutahara and Tajiri (2008), with more fluids after Xie, Lei and Wang (2018). See docs/color-gradient.md. */
export const colorGradient = defineModel({
  name: 'color-gradient',
  summary: 'Any number of immiscible fluids, by a surface force and recolouring.',
  options: colorOptions,
  viscosityLimit: relaxationLimit,
  decline: ({ world }) => (world.query(Fluid).length < 2 ? 'takes two fluids or more' : undefined),
  recommend(context) {
    // No built-in model competes for these, and a plug-in's that does should keep them.
    if (context.world.query(Fluid).length > 2) return { score: 0.001, reason: 'the scene has more than two fluids' };
    return densityRatio(context) <= similarDensities
      ? { score: 10, reason: 'the scene has two fluids of similar density' }
      : { score: 1, reason: 'the scene has two fluids' };
  },
  timeStep: (options, context) => inertialTimeStep(inertiaMethod(options.inertia, context), context),
  build(options, context) {
    const [method, surface] = [inertiaMethod(options.inertia, context), options.surface ?? 'force'];
    checkColorOptions(options, method, context);
    const set = velocitySetOf(options, context);
    const colors = new Colors(context, set, options.sharpness ?? greatestSharpness(set));
    const mixture = new Mixture(context, colors.fractionFields);
    const flow = createFlow(context, set, colors.shares, createInertia(method, set, mixture));
    const operator = chooseOperator(options, context);
    const separation = options.recoloring === 'gunstensen' ? sortColors(flow, colors) : recolor(context, flow, colors);
    const links = method === 'impedance' ? [impedance(context, flow, mixture, operator)] : [];
    addFlowOutputs(context, mixture, latticeAmounts(flow));
    if (method !== 'enhanced-equilibrium' && isForce(surface)) offerLocalStress(context, flow);
    return [
      paintFills(context, mixture),
      ...initializeFlow(context, flow, options.start),
      ...bodyForce(context, mixture),
      ...surfaceTension(context, flow, colors, surface),
      ...(method === 'enhanced-equilibrium'
        ? enhancedEquilibrium(context, flow, mixture, colors)
        : [moments(context, flow), separation]),
      mixViscosity(context, mixture, 2),
      collision(context, flow, operator),
      ...links.map(({ split }) => split),
      streaming([flow.populations, ...colors.shares.map((share) => share.populations)]),
      ...latticeBoundaries(
        context,
        flow,
        outlet,
        links.map(({ rejoin }) => rejoin),
      ),
      ...colorField(flow),
      ...pairWetting(context, colors),
    ];
  },
});
