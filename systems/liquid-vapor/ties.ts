import { Fluid, Interface } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import { densityRatio } from '../flow/fluids.js';
import { scalesOf } from '../flow/scales.js';
import { interfaceWithRatio, pseudopotential } from './flat-interface.js';
import type { FlatInterface } from './flat-interface.js';
import { phasesOf, short, warnOfEvaporation } from './substance.js';

// In the Shan–Chen model the density ratio fixes G, and G the tension on the lattice. In SI the time step is left to
// meet the scene's tension, and the lattice's viscosities and speeds then follow from the size of a cell.

/** How far the tension may lie from the scene's: without a word, and with a warning. */
const misses = { unsaid: 0.002, most: 0.02 };
/** Kinematic, in lattice units. Spurious currents grow with the density ratio, and viscosity must hold them. */
const viscositiesAt = (ratio: number): Record<'least' | 'most', number> => ({ least: 5e-4 * ratio ** 1.5, most: 2 });
const fastest = 0.1;

export const flatInterfaceOf = (context: Context): FlatInterface => interfaceWithRatio(densityRatio(context));

/** In the scene's units. */
function tensionAt(context: Context, dt: number): number {
  const { tension, liquid } = flatInterfaceOf(context);
  return ((tension / liquid) * phasesOf(context).liquid.density.value * context.units.dx ** 3) / dt ** 2;
}

export const tiedTimeStep = (context: Context): number => Math.sqrt(tensionAt(context, 1) / phasesOf(context).tension);

export function declineUntied(context: Context): string | undefined {
  const { world, units } = context;
  const dt = units.system === 'si' ? tiedTimeStep(context) : 1;
  const reached = tensionAt(context, dt);
  if (Math.abs(reached / phasesOf(context).tension - 1) > misses.most)
    return `ties the tension to the densities; with these, the tension that it can reach is ${short(reached)}`;
  const viscosities = viscositiesAt(densityRatio(context));
  for (const { name, viscosity, density } of world.all(Fluid)) {
    const own = (viscosity.value * dt) / (density.value * units.dx ** 2);
    const nearest = Math.min(viscosities.most, Math.max(viscosities.least, own));
    if (Math.abs(nearest / own - 1) < 1e-3) continue;
    const reachable = `the nearest viscosity that it can reach for ${name} is ${short((viscosity.value * nearest) / own)}`;
    return units.system === 'si'
      ? `ties the time step to the tension, so ${reachable}, unless the cells are ${short(units.dx * (own / nearest) ** 2)} m wide`
      : `is stable only at moderate viscosities; ${reachable}`;
  }
  return undefined;
}

/** Says what the lattice has made of the scene. A step that the scene or a plug-in has set may break the tie. */
export async function reportTies(context: Context): Promise<void> {
  const { world, units } = context;
  const { coupling, width, liquid, vapor } = flatInterfaceOf(context);
  const [{ tension }] = world.all(Interface);
  const reached = tensionAt(context, units.dt);
  const miss = Math.abs(reached / tension.value - 1);
  const message = `shan-chen ties the tension to the densities and the time step, and with these it is ${short(reached)}.`;
  if (miss > misses.most)
    context.fail(tension, `${message} Write that, or let the time step be ${short(tiedTimeStep(context))} s.`);
  if (miss > misses.unsaid) context.warn(tension, `${message} The run has that tension.`);
  context.report('lattice', 'coupling G', coupling);
  context.report('lattice', 'interface width', width);
  const first = world.all(Fluid)[0] === phasesOf(context).liquid ? liquid : vapor;
  await warnOfEvaporation(context, (1 + coupling * pseudopotential(first) * Math.exp(-first)) / 3);
  const speed = (await scalesOf(context)).peakSpeed / units.scale('velocity');
  if (speed <= fastest) return;
  const finer = units.system === 'si' ? `, or use cells ${short(units.dx * (fastest / speed) ** 2)} m wide` : '';
  context.warn(
    undefined,
    `the flow may reach ${short(speed)} cells a step, near the speed of sound of the vapour. Keep it under ${short(fastest * units.scale('velocity'))}${finer}.`,
  );
}
