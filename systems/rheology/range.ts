import { ViscosityLimit } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import type { FluidData } from '../../components/index.js';
import { rateAt, steadyViscosity, yieldStressOf } from './laws.js';

// Power laws and yield stresses give viscosities of zero or infinity at rest. A grid takes neither.

/**
 * How many times the typical viscosity counts as rigid. In a channel whose plug fills the share ξ, this keeps the plug's
 * creep to a percent of the flow, as far as a time step can afford.
 */
const rigid = (share: number): number => Math.min(500, 100 * Math.max(1, share ** 2 / Math.max(1 - share, 0)));
/** How far beyond what the scene should need a viscosity may go, if the model bears it. */
const headroom = { thinner: 300, thicker: 5, unyielded: 30 };

/** The greatest viscosity that matters to the flow, in the scene's units: that at a twentieth of the typical stress, or at thrice it. */
export function neededViscosity({ law, viscosity }: FluidData): number {
  if (!law || law.type === 'maxwell') return viscosity.value;
  if (law.most) return law.most.value;
  const stress = viscosity.value * viscosity.typical.rate;
  const extremes = [stress / 20, 3 * stress].map((each) => steadyViscosity(law, rateAt(law, each)));
  return Math.min(Math.max(viscosity.value, ...extremes), rigid(yieldStressOf(law) / stress) * viscosity.value);
}

/**
 * A lattice remembers stress for 3ν steps, where it arose and not where the fluid has gone. That stays harmless for ν up
 * to this share of the steps that the flow takes to pass, and in any case up to `always`.
 */
const memory = { share: 0.05, always: 5 };

/** The longest time step at which the model bears a fluid's needed viscosity. */
export function viscousTimeStep({ world, units }: Context, fluid: FluidData): number {
  if (!fluid.law) return Infinity;
  const diffusion = (fluid.density.value * units.dx ** 2) / neededViscosity(fluid);
  const remembered = Math.max(memory.always * diffusion, Math.sqrt(memory.share * fluid.viscosity.transit * diffusion));
  return Math.min(world.get(world.lattice, ViscosityLimit)! * diffusion, remembered);
}

/** Between what a fluid's viscosity is kept, in lattice units. */
export function viscosityRange({ world, units }: Context, fluid: FluidData): { least: number; most: number } {
  const { law, viscosity, density } = fluid;
  if (!law || law.type === 'maxwell') return { least: viscosity.number, most: viscosity.number };
  const spare = law.most ? 1 : yieldStressOf(law) ? headroom.unyielded : headroom.thicker;
  const wanted = (spare * neededViscosity(fluid)) / units.scale('dynamic viscosity');
  const remembered = Math.max(memory.always, (memory.share * viscosity.transit) / units.dt);
  const most = Math.min(wanted, Math.min(world.get(world.lattice, ViscosityLimit)!, remembered) * density.number);
  return { least: Math.min(most, law.least?.number ?? viscosity.number / headroom.thinner), most };
}
