import { Fluid, InitialTemperature, Region } from '../../components/index.js';
import { dimension, quantity, z } from '../../src/plugin/index.js';
import type { Context, Options } from '../../src/plugin/index.js';
import { scalesOf } from '../flow/scales.js';
import { scatteredPoints } from '../flow/survey.js';
import { temperaturesOf } from './entities.js';
import { energies } from './hexagons.js';
import { phasesOf, short } from './substance.js';
import { fitVanDerWaals, squaredSoundSpeed } from './van-der-waals.js';
import type { VanDerWaals } from './van-der-waals.js';

// The densities fix the temperature over the critical one. The tension and the interface's width then fix the gas
// constant, and with it the speed of sound, the heat capacity and the conductivity.

const specificHeat = dimension(2, -2, 0, -1);
const widths = { least: 3, usual: 4, most: 8 };

export const thermalOptions = {
  saturationTemperature: quantity('temperature', { above: 0 })
    .optional()
    .describe(
      'At which the two densities coexist. Unless given, the first uniform starting temperature, or else 1 in lattice units and 293.15 K in SI.',
    ),
  width: z
    .number()
    .min(widths.least)
    .max(widths.most)
    .optional()
    .describe(
      'W of the profile tanh(2x / W), in cells. Unless given 4, or more where a step in lattice units needs it.',
    ),
  gasConstant: quantity(specificHeat, { above: 0 })
    .optional()
    .describe('Per mass; it is also the heat capacity. It fixes the width, so give only one of the two.'),
};
export type ThermalOptions = Partial<Options<typeof thermalOptions>>;

/** The saturation temperature in units of the slower particles' squared speed. It leaves room to heat and to cool. */
export const restingEnergy = 0.6;
/** In cells and steps: the slower particles, the shortest capillary wave, and the mean free path. */
const limits = { particles: 0.3, frequency: 0.8, freePath: 2 };

export function saturationTemperature(options: ThermalOptions, { world, units }: Context): number {
  const uniform = world
    .query(InitialTemperature)
    .flatMap((entity) => (world.get(entity, Region) ? [] : world.get(entity, InitialTemperature)!))
    .find(({ variesInSpace }) => !variesInSpace);
  return (options.saturationTemperature ?? uniform)?.value ?? (units.system === 'si' ? 293.15 : 1);
}

/** In the scene's units, for a width in cells. */
function fluidWith(context: Context, width: number): VanDerWaals {
  const { liquid, vapor, tension } = phasesOf(context);
  return fitVanDerWaals(liquid.density.value, vapor.density.value, tension, width * context.units.dx);
}

const kinematicViscosities = ({ world }: Context): number[] =>
  world.all(Fluid).map(({ viscosity, density }) => viscosity.value / density.value);

/** Explicit steps must resolve the particles' flight, the stiffest wave, and the relaxation time ν / θ. */
function longestStep(context: Context, fluid: VanDerWaals): number {
  const { dx } = context.units;
  const liquid = phasesOf(context).liquid.density.value;
  const stiffness = squaredSoundSpeed(fluid, liquid) + (4 * fluid.kappa * liquid) / dx ** 2;
  return Math.min(
    (limits.particles * dx) / Math.sqrt(fluid.theta / restingEnergy),
    (limits.frequency * dx) / Math.sqrt(1.5 * stiffness),
    Math.min(...kinematicViscosities(context)) / fluid.theta,
  );
}

const freePathOf = (context: Context, { theta }: VanDerWaals): number =>
  Math.max(...kinematicViscosities(context)) / (Math.sqrt(theta) * context.units.dx);

const fits = (context: Context, fluid: VanDerWaals): boolean =>
  freePathOf(context, fluid) <= limits.freePath && (context.units.system === 'si' || longestStep(context, fluid) >= 1);

const candidateWidths = [4, 4.5, 5, 6, 7, 8];

/** The cause, and the nearest tension with which one of these widths would do. */
function obstacle(context: Context, candidates: readonly number[]): string {
  const { tension } = phasesOf(context);
  const cause =
    'ties the speed of sound to the tension, and the mean free path and the time step to both and to the viscosities';
  const trials = Array.from({ length: 200 }, (_, trial) =>
    short(tension * 1.1 ** (Math.ceil(trial / 2) * (trial % 2 ? -1 : 1))),
  );
  const fluids = candidates.map((width) => fluidWith(context, width));
  const scaled = ({ a, kappa, theta, saturation, ...fluid }: VanDerWaals, factor: number): VanDerWaals => ({
    ...fluid,
    a: factor * a,
    kappa: factor * kappa,
    theta: factor * theta,
    saturation: factor * saturation,
  });
  const nearest = trials.find((other) => fluids.some((fluid) => fits(context, scaled(fluid, other / tension))));
  if (nearest) return `${cause}; with these, the nearest tension that it can reach is ${nearest}`;
  const bound = short((limits.freePath * limits.particles) / 2);
  return `${cause}; keep the kinematic viscosities under ${bound} in lattice units, and within a factor of 10`;
}

export const declineUnreachable = (context: Context): string | undefined =>
  candidateWidths.some((width) => fits(context, fluidWith(context, width)))
    ? undefined
    : obstacle(context, candidateWidths);

/** In cells. */
function interfaceWidth(options: ThermalOptions, context: Context): number {
  const { gasConstant } = options;
  if (gasConstant && options.width)
    context.fail(options, 'the gas constant already fixes it. Remove one of the two.', 'width');
  // The product of the two is fixed.
  const product = (widths.usual * fluidWith(context, widths.usual).theta) / saturationTemperature(options, context);
  const given = gasConstant ? product / gasConstant.value : options.width;
  if (given === undefined) return candidateWidths.find((width) => fits(context, fluidWith(context, width)))!;
  if (given < widths.least || given > widths.most)
    context.fail(
      gasConstant!,
      `with this tension the interface would be ${short(given)} cells wide. Keep it from ${short(product / widths.most)} to ${short(product / widths.least)}, or change the cells' size.`,
    );
  if (!fits(context, fluidWith(context, given)))
    context.fail(
      options,
      `the model ${obstacle(context, [given])}. Change that, or remove this key.`,
      gasConstant ? 'gasConstant' : 'width',
    );
  return given;
}

export function thermalTimeStep(options: ThermalOptions, context: Context): number {
  return longestStep(context, fluidWith(context, interfaceWidth(options, context)));
}

function checkTemperatures(context: Context, saturation: number): void {
  const [coldest, hottest] = [energies.least, energies.most].map((energy) => (saturation * energy) / restingEnergy);
  const points = scatteredPoints(context, 64);
  for (const temperature of temperaturesOf(context)) {
    const sample = temperature.sampler();
    // A formula in x or y is only meant for its own patch or shape, and may be anything elsewhere.
    const values = temperature.variesInSpace ? points.map((point) => sample(point)) : [sample(points[0])];
    if (values.some((value) => value >= coldest && value <= hottest)) continue;
    context.fail(
      temperature,
      `the 13 velocities hold temperatures from ${short(coldest)} to ${short(hottest)}, around the saturation temperature of ${short(saturation)}. Stay within those, or set model.saturationTemperature.`,
    );
  }
}

/** The fluid in lattice units, and the temperature at which its θ is. Says what the scene's inputs have fixed. */
export async function thermalConstants(
  options: ThermalOptions,
  context: Context,
): Promise<VanDerWaals & { temperature: number }> {
  const { units } = context;
  const { liquid, vapor, tension } = phasesOf(context);
  const [width, temperature] = [interfaceWidth(options, context), saturationTemperature(options, context)];
  const fluid = fluidWith(context, width);
  const longest = longestStep(context, fluid);
  if (units.dt > longest * (1 + 1e-6))
    context.warn(
      undefined,
      `the time step is likely to be unstable. Set run.dt to ${short(longest)} s or less, or leave it out.`,
    );
  checkTemperatures(context, temperature);
  const sound = Math.sqrt(squaredSoundSpeed(fluid, vapor.density.value));
  const mach = (await scalesOf(context)).peakSpeed / sound;
  if (mach > 0.4)
    context.warn(
      undefined,
      `the flow may reach Mach ${short(mach)}, as the tension ties the speed of sound to ${short(sound)}. Slow it, or use smaller cells.`,
    );
  const gasConstant = fluid.theta / temperature;
  const report = (name: string, value: number): void => context.report('lattice', name, value);
  report('interface width', width);
  report("critical temperature, in the scene's units", temperature / fluid.reduced);
  report("gas constant, in the scene's units", gasConstant);
  for (const { name, viscosity } of [liquid, vapor])
    report(`conductivity of ${name}, in the scene's units`, 2 * gasConstant * viscosity.value);
  const lattice = fitVanDerWaals(liquid.density.number, vapor.density.number, tension / units.scale('tension'), width);
  return { ...lattice, temperature };
}
