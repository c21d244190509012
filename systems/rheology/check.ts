import { Fluid } from '../../components/index.js';
import type { FluidData } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import { short, shorten } from '../flow/advice.js';
import { scalesOf } from '../flow/scales.js';
import { mostStress } from './elastic.js';
import { yieldStressOf } from './laws.js';
import { neededViscosity, viscosityRange, viscousTimeStep } from './range.js';

/** The squared speed of elastic waves in lattice units, which is also their stress: the time step's aim, and the limit. */
const waveLimits = { usual: mostStress / 5, risky: mostStress };
/** Beyond this Weissenberg number, the stress of a convected fluid forms layers that few grids resolve. */
const mostWeissenberg = 10;

export async function checkLaws(context: Context): Promise<void> {
  const laws = context.world.all(Fluid).flatMap(({ law }) => law ?? []);
  for (const law of laws) {
    if (law.type === 'maxwell') {
      if (!(law.polymer.value + law.solvent.value))
        context.fail(law, 'the fluid has no viscosity at all. Give "polymer" or "solvent" a value above 0.');
      continue;
    }
    if (law.least && law.most && law.least.value > law.most.value)
      context.fail(law.least, 'it is greater than "most". Swap the two.');
    if (law.type === 'carreau' && law.infinite.value > law.zero.value && law.index.value > 1)
      context.fail(law.infinite, 'with an index over 1, the viscosity would turn negative. Make it less than "zero".');
  }
  // This settles the reference viscosities.
  if (laws.length) await scalesOf(context);
}

/** The squared speed of waves along the streamlines, whose tension stiffens the fluid, in the scene's units. */
function waveSpeedSquared({ law, viscosity, density }: FluidData, dt: number): number {
  if (!law || law.type !== 'maxwell') return 0;
  const time = law.relaxationTime.value;
  const stiffening = law.convected ? 1 + 2 * (time * viscosity.typical.rate) ** 2 : 1;
  // A polymer that relaxes within a few steps acts as a viscosity.
  return time > 2 * dt ? (stiffening * law.polymer.value) / (time * density.value) : 0;
}

/** Short enough for elastic waves, and for the model to bear fluid that has not yielded. */
export function lawTimeStep(context: Context): number {
  const { world, units } = context;
  const limits = world.all(Fluid).flatMap((fluid) => {
    const { law, density } = fluid;
    const viscous = viscousTimeStep(context, fluid);
    if (law?.type !== 'maxwell') return viscous;
    const elastic = units.dx * Math.sqrt(waveLimits.usual / waveSpeedSquared(fluid, 0));
    // Waves that die within a cell set no limit: the flow takes such a polymer as a viscosity.
    const damped = (0.1 * density.value * units.dx ** 2) / law.polymer.value;
    return [viscous, law.relaxationTime.value < damped ? Infinity : elastic];
  });
  return Math.min(...limits);
}

/** Gives `check` each law's numbers, and warns where the time step or the model keeps a law from holding. */
export function reportLaws(context: Context): void {
  const { world, units } = context;
  for (const fluid of world.all(Fluid)) {
    const { name, law, viscosity } = fluid;
    if (!law) continue;
    const { rate } = viscosity.typical;
    context.report('lattice', `typical shear rate of ${name}`, rate * units.dt);
    if (law.type === 'maxwell') {
      const weissenberg = law.relaxationTime.value * rate;
      const waves = waveSpeedSquared(fluid, units.dt) / units.scale('velocity') ** 2;
      context.report('lattice', `elastic relaxation time of ${name}`, law.relaxationTime.number);
      context.report('dimensionless', `Wi of ${name}`, weissenberg);
      if (waves > waveLimits.risky)
        context.warn(
          law,
          `its elastic waves cross ${short(Math.sqrt(waves))} cells a step, so its stress may be cut short. ` +
            shorten(units, Math.sqrt(waveLimits.usual / waves), 'Lower the polymer viscosity or the speeds.'),
        );
      if (law.convected && weissenberg > mostWeissenberg)
        context.warn(
          law,
          `the Weissenberg number is about ${short(weissenberg)}, so the stress forms layers that the grid may not resolve. Shorten the relaxation time, or write "convected: false".`,
        );
      continue;
    }
    const { least, most } = viscosityRange(context, fluid);
    context.report('lattice', `least viscosity of ${name}`, least);
    context.report('lattice', `greatest viscosity of ${name}`, most);
    const yieldStress = yieldStressOf(law);
    if (yieldStress)
      context.report(
        'dimensionless',
        `Bn of ${name}`,
        yieldStress / Math.max(viscosity.value * rate - yieldStress, 1e-9 * yieldStress),
      );
    const reached = (most * units.scale('dynamic viscosity')) / neededViscosity(fluid);
    if (reached < (law.most ? 0.999 : 0.3))
      context.warn(
        law,
        `this model caps its viscosity at ${short(most / viscosity.number)} times the typical one, so fluid that should be thicker will flow too easily. ` +
          shorten(units, reached, 'Lower the viscosities and the forces together, or choose another model.'),
      );
  }
}
