import { Fluid, Viscosity } from '../../components/index.js';
import { definePlugin, SystemError } from '../../src/plugin/index.js';
import type { Context, Phase } from '../../src/plugin/index.js';
import { FlowMixture } from '../flow/mixture.js';
import { kineticScheme } from '../models/kinetic-scheme.js';
import { applyLaws } from './apparent.js';
import { checkLaws, lawTimeStep, reportLaws } from './check.js';
import { Elasticity, WholeViscosity } from './elastic.js';
import { addShearOutputs, addStressOutputs } from './outputs.js';
import { Differences, localGauge, LocalStress } from './shear.js';

/** Joins the fluids' laws to whichever model runs the scene. A Newtonian scene gets nothing. */
function setup(context: Context): void {
  const { world } = context;
  const laws = world.all(Fluid).flatMap(({ law }) => law ?? []);
  if (!laws.length) return;
  const mixture = world.get(world.lattice, FlowMixture);
  if (!mixture)
    throw new SystemError(
      'The model has a "viscosityLimit", but not the system of mixViscosity(). Add that, or remove the limit.',
    );
  reportLaws(context);

  const elastic = laws.some(({ type }) => type === 'maxwell');
  const viscosity = world.field(elastic ? WholeViscosity : Viscosity);
  const namesIn = (phase: Phase): string[] =>
    context.systems.flatMap((system) => (system.phase === phase ? system.name : []));
  const writers = context.systems.flatMap(({ name, writes }) => (writes?.includes(world.field(Viscosity)) ? name : []));
  const started = { phase: 'start', after: namesIn('start') } as const;
  addShearOutputs(context, mixture, viscosity);

  const lattice = world.get(world.lattice, LocalStress);
  if (lattice && !elastic) {
    const gauge = localGauge(context, lattice, viscosity);
    return context.addSystem(
      { ...applyLaws(context, mixture, gauge, 'start'), ...started },
      { ...applyLaws(context, mixture, gauge, 'step'), phase: 'moments', after: writers },
    );
  }
  const differences = new Differences(context, viscosity);
  context.addSystem(
    ...differences.systems,
    { ...differences.sample, name: 'sample-start', ...started },
    { ...applyLaws(context, mixture, differences, 'start'), phase: 'start' },
    { ...differences.sample, phase: 'moments' },
    { ...applyLaws(context, mixture, differences, 'step'), phase: 'advect' },
  );
  if (!elastic) return;
  const elasticity = new Elasticity(context, mixture, differences);
  context.addSystem(...elasticity.systems(writers));
  addStressOutputs(context, elasticity);
}

export const rheology = definePlugin({ models: [kineticScheme], check: checkLaws, timeStep: lawTimeStep, setup });
