import { quantity, Quantity, z } from '../src/plugin/index.js';
import type { Component, Scalar } from '../src/plugin/index.js';

const viscosity = quantity('dynamic viscosity', { above: 0 });
const viscosityOrNone = quantity('dynamic viscosity', { least: 0 });
const index = quantity('number', { above: 0 }).describe('n: under 1 it thins with shear, and over 1 it thickens.');
// Its dimension is checked once the index is known.
const consistency = quantity('any', { above: 0 }).describe('K, in Pa s^n.');
const bounds = {
  least: viscosity.optional().describe('The viscosity never falls below this. It is chosen for you unless given.'),
  most: viscosity.optional().describe('Nor does it rise above this. It is chosen for you unless given.'),
};

export const lawSchema = z.discriminatedUnion('type', [
  z
    .strictObject({ type: z.literal('power-law'), consistency, index, ...bounds })
    .describe('The stress is K γ^n, at the shear rate γ = √(2 S:S).'),
  z
    .strictObject({
      type: z.literal('carreau'),
      zero: viscosity.describe('At rest.'),
      infinite: viscosityOrNone.prefault(0).describe('At an infinite shear rate.'),
      time: quantity('time', { least: 0 }).describe('λ'),
      index,
      ...bounds,
    })
    .describe('The viscosity is infinite + (zero − infinite) (1 + (λ γ)²)^((n − 1) / 2).'),
  z
    .strictObject({
      type: z.literal('herschel-bulkley'),
      yieldStress: quantity('pressure', { least: 0 }),
      consistency,
      index: index.prefault(1).describe('n. At 1 it is a Bingham fluid.'),
      ...bounds,
    })
    .describe('Rigid below the yield stress. Above it, the stress is yieldStress + K γ^n.'),
  z
    .strictObject({
      type: z.literal('maxwell'),
      polymer: viscosityOrNone.describe('The viscosity of the elastic part.'),
      relaxationTime: quantity('time', { least: 0 }),
      solvent: viscosityOrNone.prefault(0).describe('The viscosity that acts at once.'),
      convected: z
        .boolean()
        .default(true)
        .describe(
          'The flow turns and stretches the stress. Without that it only carries it, and there are no normal stresses in shear.',
        ),
    })
    .describe('Viscoelastic: an upper-convected Maxwell fluid or, with a solvent, an Oldroyd-B one.'),
]);

export type Law = z.output<typeof lawSchema>;

/** What stands for the viscosity of a fluid that has a law: its value at the scene's typical shear rate. */
export class ReferenceViscosity extends Quantity {
  /** In the scene's units. They are set when the scene's scales are estimated, before a model is chosen. */
  typical = { rate: 1, viscosity: 1 };
  /** How long the flow takes to pass its typical length. */
  transit = Infinity;

  constructor() {
    super(1, 'dynamic viscosity');
  }

  override get value(): number {
    return this.typical.viscosity;
  }

  override at(): Scalar {
    return this.number;
  }
}

/** On the lattice's entity: the chosen model's `viscosityLimit`. */
export const ViscosityLimit: Component<number> = { name: 'viscosity limit' };
