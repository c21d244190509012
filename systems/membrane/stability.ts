import { Fluid, ViscosityLimit } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import type { DeltaName } from '../ibm/index.js';
import { skinsOf, stiffnessOf } from './material.js';
import type { Skin } from './material.js';

// The coupling is explicit, so a stiff or viscous membrane can feed ripples a cell long. The four-point kernel is blind
// to those. With the linear one, only the fluid's viscosity holds them down. All limits are in lattice units.

/** What the time step aims at. */
const usual = { linear: { stiffness: 0.05 }, 'four-point': { stiffness: 0.1, damping: 0.1 } };

function limitsOf(kernel: DeltaName, viscosity: number): { stiffness: number; damping: number } {
  return kernel === 'linear'
    ? { stiffness: Math.min(viscosity, usual.linear.stiffness), damping: 0 }
    : { stiffness: 1, damping: 0.5 };
}

/** In the scene's units. */
function leastViscosity({ world }: Context, { data }: Skin): number {
  return Math.min(data.viscosity?.value ?? Infinity, ...world.all(Fluid).map(({ viscosity }) => viscosity.value));
}

/** What a membrane's `viscosity` comes to over the density of the fluid inside, in lattice units. Zero without one. */
export function innerDiffusivity({ world }: Context, { data, sides }: Skin): number {
  const fluids = world.all(Fluid);
  return (data.viscosity?.number ?? 0) / (fluids.find(({ name }) => name === sides[0]) ?? fluids[0]).density.number;
}

const viscosityLimit = ({ world }: Context): number => world.get(world.lattice, ViscosityLimit) ?? Infinity;

export function membraneTimeStep(context: Context): number {
  const { world, units } = context;
  const mass = Math.min(...world.all(Fluid).map(({ density }) => density.value)) * units.dx ** 3;
  const skins = skinsOf(world);
  const linear = skins.some(({ data }) => data.kernel === 'linear');
  return Math.min(
    ...skins.flatMap((skin) => [
      Math.sqrt((usual[linear ? 'linear' : 'four-point'].stiffness * mass) / stiffnessOf(skin, units.dx)),
      linear ? (leastViscosity(context, skin) * units.dx) / stiffnessOf(skin, units.dx) : Infinity,
      (usual['four-point'].damping * mass) / (skin.data.damping?.value ?? 0),
      (Math.min(1, viscosityLimit(context)) * mass) / units.dx / (skin.data.viscosity?.value ?? 0),
    ]),
  );
}

/** How the membrane goes beyond what the kernel bears, if it does. */
function excessOf(context: Context, skin: Skin, kernel: DeltaName): string | undefined {
  const { units } = context;
  const limits = limitsOf(kernel, leastViscosity(context, skin) / units.scale('dynamic viscosity'));
  const values = {
    stiffness: stiffnessOf(skin, units.dx) / units.scale('tension'),
    damping: skin.data.damping?.number ?? 0,
  };
  const name = (['stiffness', 'damping'] as const).find((each) => values[each] > 1.001 * limits[each]);
  return name && `its ${name} is ${values[name].toPrecision(2)} in lattice units; above ${limits[name].toPrecision(2)}`;
}

/** In 3D the four-point kernel touches eight times as many cells, so the linear one serves where it is stable. */
export function chooseKernel(context: Context, skins: readonly Skin[]): DeltaName {
  const cheap = context.grid.dimensions === 3 && !skins.some((skin) => excessOf(context, skin, 'linear'));
  return skins.find(({ data }) => data.kernel)?.data.kernel ?? (cheap ? 'linear' : 'four-point');
}

export function warnOfStiffness(context: Context, skin: Skin, kernel: DeltaName): void {
  const excess = excessOf(context, skin, kernel);
  const slower = context.units.system === 'si' ? 'Shorten "run.dt".' : 'Lower it, and the speeds with it.';
  const remedy = kernel === 'linear' ? 'Write "kernel: four-point".' : slower;
  if (excess) context.warn(skin.data, `${excess} it may blow up. ${remedy}`);
  const [diffusivity, limit] = [innerDiffusivity(context, skin), viscosityLimit(context)];
  if (diffusivity > 1.001 * limit)
    context.warn(
      skin.data.viscosity,
      `over the density, it is ${diffusivity.toPrecision(2)} in lattice units, and this model bears ${limit.toPrecision(2)}. ${slower}`,
    );
}
