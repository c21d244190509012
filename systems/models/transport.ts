import { Fluid } from '../../components/index.js';
import { defineModel, subtract, z } from '../../src/plugin/index.js';
import type { Context, Field, Options, Phase, Scalar, System } from '../../src/plugin/index.js';
import { paintFills } from '../flow/fills.js';
import { declineUnlessTwo } from '../flow/fluids.js';
import { latticeOption, velocitySetOf } from '../flow/lattice.js';
import { Mixture, mixViscosity } from '../flow/mixture.js';
import { addFlowOutputs } from '../flow/outputs.js';
import { widthOption } from '../phase-field/index.js';
import { shapeFills } from '../phase-field/profile.js';
import { workField } from '../projection/level.js';
import { faceLinks, Surroundings } from '../projection/surroundings.js';
import { equations, stableMobility } from '../transport/equations.js';
import type { Equation, Profile } from '../transport/equations.js';
import { finiteVolumeStage, schemeTypes } from '../transport/finite-volumes.js';
import type { Orders, Stage } from '../transport/finite-volumes.js';
import {
  declineUnlessGiven,
  followFormula,
  givenSpeed,
  givenVelocity,
  warnOfIdleInputs,
} from '../transport/given-velocity.js';
import { latticeTransport } from '../transport/populations.js';
import { wetting } from '../wetting/index.js';

const accuracy = z.literal([2, 4]).optional();

const transportOptions = {
  equation: z.enum(['allen-cahn', 'cahn-hilliard']).default('allen-cahn').describe('Both are corrected for curvature.'),
  scheme: z.enum(['lattice', 'finite-volume']).default('lattice'),
  orders: z
    .union([
      z.int().min(1).max(schemeTypes.length),
      z.strictObject({
        gradient: accuracy,
        interpolation: accuracy,
        advection: accuracy,
        diffusion: accuracy,
        time: z.literal([1, 2]).optional(),
      }),
    ])
    .optional()
    .describe(
      'A type in Table 1 of Takada, Matsumoto and Matsumoto, or changes to type 12. The lattice takes only "gradient".',
    ),
  width: widthOption(4),
  mobility: z.number().positive().optional().describe('In lattice units. It follows the top speed unless given.'),
  lattice: latticeOption,
};
type TransportOptions = Options<typeof transportOptions>;

/** In cells a step: the speed that a time step is chosen for, and the most that is accepted. */
const speeds = { 'allen-cahn': 0.05, 'cahn-hilliard': 0.02, most: 0.25 };
/** The mobility over the top speed times W / 4. For Allen–Cahn it is that of the paper's Γ = 0.01. */
const mending = { 'allen-cahn': 0.2, 'cahn-hilliard': 1 };

function ordersOf(options: TransportOptions, context: Context): Orders {
  const { scheme, orders = {} } = options;
  if (scheme === 'lattice' && (typeof orders === 'number' || Object.keys(orders).some((key) => key !== 'gradient')))
    context.fail(options, 'the lattice has only the order of its "gradient". Add "scheme: finite-volume".', 'orders');
  return typeof orders === 'number' ? schemeTypes[orders - 1] : { ...schemeTypes[11], ...orders };
}

function mobilityOf(options: TransportOptions, context: Context): number {
  const { grid, units } = context;
  const speed = givenSpeed(context) * units.dt;
  if (speed > speeds.most) {
    const remedy = units.system === 'si' ? 'Shorten run.dt, or leave it out.' : 'Lower it, and take more steps.';
    context.fail(
      givenVelocity(context),
      `it reaches ${speed.toPrecision(3)} cells a step, and transport bears ${speeds.most}. ${remedy}`,
    );
  }
  const most = stableMobility(options.equation, grid.dimensions, options.width);
  const mobility = options.mobility ?? Math.min(most, (mending[options.equation] * speed * options.width) / 4);
  if (mobility > most) context.fail(options, `it would be unstable. Keep it under ${most.toPrecision(2)}.`, 'mobility');
  context.report('lattice', 'mobility', mobility);
  return mobility;
}

/** Takada, Matsumoto and Matsumoto's schemes for an interface in a given flow. */
export const transport = defineModel({
  name: 'transport',
  summary: 'An interface carried by a given velocity, by the corrected Allen–Cahn or Cahn–Hilliard equation.',
  options: transportOptions,
  decline: (context) => declineUnlessTwo(context) ?? declineUnlessGiven(context),
  timeStep: ({ equation }, context) => speeds[equation] / givenSpeed(context),
  build(options, context) {
    const { world } = context;
    const { width, scheme } = options;
    const [orders, mobility, velocity] = [
      ordersOf(options, context),
      mobilityOf(options, context),
      givenVelocity(context),
    ];
    const fluid = world.all(Fluid)[1].name;
    const set = scheme === 'lattice' ? velocitySetOf(options, context) : faceLinks(context);
    const around = new Surroundings(context, set, fluid);
    const lifetime = scheme === 'lattice' ? 'derived' : 'state';
    const order = world.field({ name: 'order', shape: 'scalar', lifetime, outside: 'kept' });
    const mixture = new Mixture(context, [order]);
    warnOfIdleInputs(context);
    addFlowOutputs(context, mixture, (cell) => [subtract(1, cell.read(order)), cell.read(order)]);

    /** Continues a field into the walls, prepares the equation for it, and hands that to a scheme. */
    const solve = (
      field: Field<Scalar>,
      phase: Phase,
      step: (profile: Profile, equation: Equation) => System[],
    ): System[] => {
      const profile = { context, around, order: field, width, accuracy: orders.gradient };
      const equation = equations[options.equation](profile);
      return [
        ...wetting(context, { fluid, fraction: field, steepness: 2 / width, phase, after: { fraction: [] } }),
        { ...equation.prepare, phase },
        ...step(profile, equation),
      ];
    };
    const stage = (field: Field<Scalar>, settings: Omit<Stage, 'from'>): System[] =>
      solve(field, settings.elapsed ? 'boundary' : 'prepare', (profile, equation) =>
        finiteVolumeStage(profile, equation, { orders, velocity, mobility }, { from: order, ...settings }),
      );
    const common = [
      ...around.systems,
      paintFills(context, mixture),
      shapeFills(context, around, order, width),
      followFormula(context, velocity),
      mixViscosity(context, mixture),
    ];
    if (scheme === 'lattice')
      return [
        ...common,
        ...solve(order, 'prepare', (profile, equation) => latticeTransport(profile, set, equation, mobility)),
      ];
    if (orders.time === 1) return [...common, ...stage(order, { to: order, share: 1, elapsed: 0 })];
    const halfway = workField(world, 'halfway', 'scalar');
    return [
      ...common,
      ...stage(order, { to: halfway, share: 0.5, elapsed: 0 }),
      ...stage(halfway, { to: order, share: 1, elapsed: 0.5 }),
    ];
  },
});
