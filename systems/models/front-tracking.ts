import { Fill, Fluid, Front, frontSettings } from '../../components/index.js';
import { defineModel, z } from '../../src/plugin/index.js';
import type { Context, Scalar, System, VectorQuantity } from '../../src/plugin/index.js';
import { latticeBoundaries } from '../boundary/index.js';
import { patchesOf } from '../boundary/patches.js';
import { collision } from '../collision/index.js';
import { bodyForce } from '../flow/body-force.js';
import { tensionBetween } from '../flow/entities.js';
import { initializeFlow } from '../flow/initial.js';
import { chooseOperator, createFlow, latticeOptions, moments, velocitySetOf } from '../flow/lattice.js';
import type { LatticeOptions } from '../flow/lattice.js';
import { Mixture, mixViscosity, relaxationLimit } from '../flow/mixture.js';
import { addFlowOutputs } from '../flow/outputs.js';
import { latticeTimeStep } from '../flow/time-step.js';
import { tooThin, trackFills, wettingOf } from '../front/entities.js';
import { faceForce, frontGeometry, surfaceForce } from '../front/geometry.js';
import type { FrontGeometry } from '../front/geometry.js';
import { flowCarrier, formulaCarrier, formulaTimeStep, midpointRule } from '../front/motion.js';
import { leastPeriod } from '../front/tracker.js';
import type { Tracker } from '../front/tracker.js';
import { viscousPartsLimit } from '../projection/viscosity.js';
import { offerLocalStress } from '../rheology/shear.js';
import { interpolateFaces, staggeredFlow, staggeredTimeStep } from '../staggered/index.js';
import { streaming } from '../streaming/index.js';
import { followFormula } from '../transport/given-velocity.js';

interface Parts {
  readonly tracker: Tracker;
  readonly geometry: FrontGeometry;
  readonly mixture: Mixture;
  readonly tension: Scalar;
}

function onStaggeredGrid(context: Context, { tracker, geometry, mixture, tension }: Parts): System[] {
  const { systems, velocity } = staggeredFlow(context, mixture, {
    reads: [geometry.indicator, geometry.curvature],
    at: (cell, before) => faceForce(geometry, tension, cell, before),
  });
  return [
    ...bodyForce(context, mixture),
    ...systems,
    ...tracker.systems({
      reads: [velocity],
      displacement: (row, position) =>
        midpointRule((place) => interpolateFaces(context, row, velocity, place), position),
    }),
  ];
}

function onLattice(
  context: Context,
  { tracker, geometry, mixture, tension }: Parts,
  options: LatticeOptions,
): System[] {
  const [first, second] = mixture.fluids;
  const ratio = Math.max(second.density.number, 1 / second.density.number);
  const reason = `a lattice flow gives both fluids the inertia of ${first.name}`;
  if (ratio > 2)
    context.fail(
      options,
      `${reason}, so their densities may differ by a factor of 2 at most. Write "staggered".`,
      'flow',
    );
  if (ratio > 1.25) context.warn(second.density, `${reason}. Only their weights differ.`);
  const flow = createFlow(context, velocitySetOf(options, context));
  offerLocalStress(context, flow);
  return [
    ...initializeFlow(context, flow, options.start),
    ...bodyForce(context, mixture),
    surfaceForce(context, tracker.front.name, geometry, tension),
    moments(context, flow),
    collision(context, flow, chooseOperator(options, context)),
    streaming([flow.populations]),
    ...latticeBoundaries(context, flow),
    ...tracker.systems(flowCarrier(context)),
  ];
}

function byFormula(context: Context, tracker: Tracker, formula: VectorQuantity): System[] {
  return [followFormula(context, formula), ...tracker.systems(formulaCarrier(context, formula))];
}

/** Shin and Juric's (2009) level contour reconstruction method. */
export const frontTracking = defineModel({
  name: 'front-tracking',
  summary: 'Two immiscible fluids of any density, with a sharp tracked front between them.',
  options: {
    flow: z
      .enum(['staggered', 'lattice'])
      .default('staggered')
      .describe('A projection method on a staggered grid, or a lattice Boltzmann flow.'),
    ...frontSettings,
    ...latticeOptions,
  },
  massError: 2e-3,
  viscosityLimit: (options) => (options.flow === 'lattice' ? relaxationLimit(options) : viscousPartsLimit),
  decline(context) {
    if (context.world.query(Fluid).length !== 2) return 'takes exactly two fluids';
    if (patchesOf(context).some(({ wall, shape, side }) => !wall || (shape && !side)))
      return 'takes walls on faces and periodic faces, but no inlets, outlets or solid shapes';
    return tooThin(context) ? `needs ${leastPeriod} cells or more along a periodic axis` : undefined;
  },
  timeStep(options, context) {
    const { world } = context;
    const formula = world.query(Fill, Front).flatMap((entity) => world.get(entity, Front)!.velocity ?? []);
    if (formula.length) return formulaTimeStep(context, formula);
    return options.flow === 'lattice' ? latticeTimeStep(context) : staggeredTimeStep(context);
  },
  async build(options, context) {
    const [first, second] = context.world.all(Fluid);
    if (options.flow !== 'lattice' && (options.lattice || options.collision))
      context.warn(options, 'the staggered flow has no lattice and no collision. Remove them, or add "flow: lattice".');
    const tracker = await trackFills(context, options);
    const geometry = frontGeometry(context, tracker, wettingOf(context, second.name));
    const mixture = new Mixture(context, [geometry.indicator]);
    addFlowOutputs(context, mixture);
    context.addField({
      name: 'distance',
      shape: 'scalar',
      kind: 'length',
      value: (cell) => cell.read(geometry.distance),
    });
    const common = [mixViscosity(context, mixture), ...geometry.systems];
    if (tracker.settings.velocity) return [...common, ...byFormula(context, tracker, tracker.settings.velocity)];
    const parts = {
      tracker,
      geometry,
      mixture,
      tension: tensionBetween(context, first.name, second.name)?.lattice ?? 0,
    };
    return [
      ...common,
      ...(options.flow === 'lattice' ? onLattice(context, parts, options) : onStaggeredGrid(context, parts)),
    ];
  },
});
