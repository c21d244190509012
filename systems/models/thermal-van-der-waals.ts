import { Outlet } from '../../components/index.js';
import { defineModel } from '../../src/plugin/index.js';
import { bodyForce } from '../flow/body-force.js';
import { mixViscosity } from '../flow/mixture.js';
import { temperaturesOf } from '../liquid-vapor/entities.js';
import { declineUnlessPhases, Substance, warnOfEvaporation } from '../liquid-vapor/substance.js';
import {
  declineUnreachable,
  thermalConstants,
  thermalOptions,
  thermalTimeStep,
} from '../liquid-vapor/thermal-constants.js';
import { thermalStep } from '../liquid-vapor/thermal-scheme.js';
import { ThermalState } from '../liquid-vapor/thermal-state.js';
import { squaredSoundSpeed } from '../liquid-vapor/van-der-waals.js';
import { faceLinks, Surroundings } from '../projection/surroundings.js';

/** Seta, Takahashi, Okui and Takegoshi's model: 13 velocities carry mass, momentum and heat, by finite differences. */
export const thermalVanDerWaals = defineModel({
  name: 'thermal-van-der-waals',
  summary: 'A van der Waals liquid and its vapour with heat, in 2D.',
  options: thermalOptions,
  decline(context) {
    if (context.grid.dimensions !== 2) return 'runs in 2D only';
    if (context.world.all(Outlet).some(({ fluid }) => fluid))
      return 'takes no "fluid" at an outlet: what flows back in is the phase that lies there';
    return declineUnlessPhases(context, { least: 1.5, most: 10 }) ?? declineUnreachable(context);
  },
  recommend: (context) => (temperaturesOf(context).length ? { score: 100, reason: 'the scene has heat' } : undefined),
  timeStep: thermalTimeStep,
  async build(options, context) {
    const fluid = await thermalConstants(options, context);
    const substance = new Substance(context);
    const { mixture } = substance;
    const around = new Surroundings(context, faceLinks(context), mixture.fluids[1].name, 2);
    const state = new ThermalState(context, substance, fluid);
    await warnOfEvaporation(context, squaredSoundSpeed(fluid, 1));
    substance.addOutputs((cell) => state.density(cell));
    context.addField({
      name: 'temperature',
      shape: 'scalar',
      kind: 'temperature',
      value: (cell) => state.temperature(cell),
    });
    return [
      ...around.systems,
      ...substance.start(around, fluid.width),
      ...state.start(),
      ...bodyForce(context, mixture),
      state.moments(),
      mixViscosity(context, mixture),
      ...thermalStep(state, around),
      ...state.find(state.populations, 'refresh'),
    ];
  },
});
