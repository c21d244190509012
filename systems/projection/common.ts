import { Fluid } from '../../components/index.js';
import type { Context, System } from '../../src/plugin/index.js';
import { bodyForce } from '../flow/body-force.js';
import { mixViscosity } from '../flow/mixture.js';
import { addFlowOutputs } from '../flow/outputs.js';
import { scalesOf } from '../flow/scales.js';
import { startPhaseField } from '../phase-field/start.js';
import { flowState } from './flow.js';
import type { LinkFlow } from './flow.js';
import { viscousStress } from './viscosity.js';

/** What the models for large density ratios share: all but convection and pressure. It also adds their output fields. */
export function twoFluidSystems(flow: LinkFlow): System[] {
  const { context, field } = flow;
  addFlowOutputs(context, field.mixture, (cell) => field.amounts(cell));
  return [
    ...startPhaseField(field, flow.velocity),
    ...flowState(flow),
    ...bodyForce(context, field.mixture),
    mixViscosity(context, field.mixture),
    ...viscousStress(flow),
    ...field.systems,
  ];
}

/** In lattice units: the expected speed, the tension over the sum of the densities, and the kinematic viscosity. */
const limits = { speed: 0.05, tension: 0.02, viscosity: 0.5 };

/** The longest step for explicit convection, capillary waves and viscosity. */
export async function explicitTimeStep(context: Context): Promise<number> {
  const { dx } = context.units;
  const { peakSpeed, tension } = await scalesOf(context);
  const fluids = context.world.all(Fluid);
  const inertia = fluids.reduce((total, { density }) => total + density.value, 0);
  return Math.min(
    (limits.speed * dx) / peakSpeed,
    dx * Math.sqrt((limits.tension * inertia * dx) / tension),
    ...fluids.map(({ density, viscosity }) => (limits.viscosity * dx ** 2 * density.value) / viscosity.value),
  );
}
