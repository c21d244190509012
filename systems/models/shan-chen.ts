import { defineModel } from '../../src/plugin/index.js';
import { declineSlippingShapes } from '../boundary/patches.js';
import { collisionOptions } from '../collision/index.js';
import { bodyForce } from '../flow/body-force.js';
import { chooseOperator, latticeOption, velocitySetOf } from '../flow/lattice.js';
import { mixViscosity } from '../flow/mixture.js';
import { declineUntied, flatInterfaceOf, reportTies, tiedTimeStep } from '../liquid-vapor/ties.js';
import { densityRatios } from '../liquid-vapor/flat-interface.js';
import { PseudopotentialFlow } from '../liquid-vapor/pseudopotential.js';
import { declineUnlessPhases, Substance } from '../liquid-vapor/substance.js';
import { Surroundings } from '../projection/surroundings.js';
import { streaming } from '../streaming/index.js';

/** Shan and Chen's model, as Chiappini and others (2010) give it: one attraction makes both the phases and their tension. */
export const shanChen = defineModel({
  name: 'shan-chen',
  summary: 'A liquid and its vapour, by a pseudopotential. Their densities fix the tension on the lattice.',
  options: {
    lattice: latticeOption,
    ...collisionOptions,
    collision: collisionOptions.collision.describe(
      'Central moments unless given: they have the weakest spurious currents.',
    ),
  },
  exactTimeStep: true,
  decline: (context) =>
    declineUnlessPhases(context, densityRatios) ?? declineSlippingShapes(context) ?? declineUntied(context),
  timeStep: (_, context) => tiedTimeStep(context),
  async build(options, context) {
    await reportTies(context);
    const [set, flat] = [velocitySetOf(options, context), flatInterfaceOf(context)];
    const populations = context.world.field({ name: 'populations', shape: set });
    const substance = new Substance(context);
    const { mixture } = substance;
    const around = new Surroundings(context, set, mixture.fluids[1].name);
    const flow = new PseudopotentialFlow(context, { set, populations, shares: [] }, substance, flat, around);
    const operator = chooseOperator({ start: 'equilibrium', collision: 'central-moments', ...options }, context);
    substance.addOutputs((cell) => flow.density(cell));
    return [
      ...around.systems,
      ...substance.start(around, flat.width),
      ...flow.start(),
      ...bodyForce(context, mixture),
      flow.interaction(),
      flow.moments(),
      mixViscosity(context, mixture),
      flow.collision(operator),
      streaming([populations]),
      ...flow.walls(),
      ...flow.refresh(),
    ];
  },
});
