import { Pressure } from '../../components/index.js';
import { clamp, math } from '../../src/plugin/index.js';
import type { System } from '../../src/plugin/index.js';
import { createFlow } from '../flow/lattice.js';
import { addFlowOutputs } from '../flow/outputs.js';
import { startingVelocity } from '../flow/starting-velocity.js';
import { streaming } from '../streaming/index.js';
import type { DiffuseInterface } from './interface.js';
import { centerOf } from './links.js';
import { startMomentum } from './momentum.js';
import type { Momentum } from './momentum.js';
import { diffuseOptions } from './operator.js';
import { mobilityOption } from './order.js';
import type { OrderPopulations } from './order.js';
import { diffuseBoundaries } from './patches.js';
import type { Gauge } from './patches.js';
import { quenchOption, startInterface } from './start.js';
import type { Quench } from './start.js';

// What the models share in which a nearly incompressible flow carries a conserved order parameter.

export const binaryOptions = {
  ...diffuseOptions,
  mobility: mobilityOption,
  quench: quenchOption,
};

export const binaryFlow = (phase: DiffuseInterface): Momentum => ({
  ...createFlow(phase.context, phase.set),
  phase,
  density: (cell) => ({
    center: phase.densityAt(phase.share(cell)),
    contrast: phase.sign * (phase.densities[1] - phase.densities[0]),
    at: (offset) => clamp(cell.read(phase.fraction, offset), 0, 1),
  }),
  // μ ∇C. The papers' −C ∇μ differs by a gradient, but stiffens the bulk, and so bears a tenth of the tension.
  pull(cell, c) {
    const { at } = this.density(cell);
    const potentials = math`${cell.read(phase.potential)} - 2 * ${phase.saturation} + ${cell.read(phase.potential, c)}`;
    return phase.ifOpen(cell, c, math`${potentials} * (${at(c)} - ${at(centerOf(phase.set))})`);
  },
  pullScale: math`${0.5 * phase.sign} * ${phase.strength}`,
});

/** The systems up to the first step, and those that follow the collisions. */
export function aroundCollisions(flow: Momentum, order: OrderPopulations, quench?: Quench): System[] {
  const { phase } = flow;
  const { context } = phase;
  const pressure = context.world.field(Pressure);
  const velocity = startingVelocity(context);
  const refresh = phase.refresh(['order-parameter']);
  const gauge: Gauge = {
    reads: [pressure, ...phase.fields],
    relief: (cell, held) =>
      math`${Math.sqrt(3)} * (${cell.read(pressure)} - ${phase.capillaryPressure(cell)} - ${held}) / ${phase.densityAt(phase.share(cell))}`,
  };
  addFlowOutputs(context, phase.mixture, (cell) => phase.amounts(phase.set.zerothMoment(cell.read(order.populations))));
  return [
    ...startInterface(phase, refresh, velocity, quench),
    ...order.exchange(velocity),
    startMomentum(flow, velocity),
    streaming([flow.populations, order.populations]),
    ...diffuseBoundaries(flow, gauge, order.populations),
    ...refresh,
  ];
}
