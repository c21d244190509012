import { defineComponent, quantity, vector, z } from '../src/plugin/index.js';
import type { Component, Entity, Shape } from '../src/plugin/index.js';
import { temperatureSchema } from './region.js';

export const Wall = defineComponent({
  name: 'wall',
  schema: z
    .strictObject({
      velocity: vector('velocity', { varies: 'everywhere' })
        .optional()
        .describe('Of its surface. The wall itself stays in place.'),
      slip: z.boolean().optional().describe('Free of shear stress.'),
      contactAngle: z
        .record(z.string(), quantity('angle', { least: 0, most: 180, varies: 'everywhere' }))
        .optional()
        .describe('Measured through the named fluid. 90 unless given.'),
      temperature: temperatureSchema.optional().describe('Without it, no heat passes.'),
    })
    .describe('A solid face or shape.'),
});

export const Inlet = defineComponent({
  name: 'inlet',
  schema: z.strictObject({
    velocity: vector('velocity', { varies: 'everywhere' }).optional().describe('With a parabolic profile, the mean.'),
    flowRate: quantity('flow rate', { varies: 'in time' })
      .optional()
      .describe('Into the domain; in 2D, per unit of depth.'),
    profile: z
      .enum(['uniform', 'parabolic'])
      .default('uniform')
      .describe('Parabolic is the developed flow of its cross-section.'),
    fluid: z.string().optional().describe('The first fluid unless given.'),
    temperature: temperatureSchema.optional().describe('The saturation temperature unless given.'),
  }),
});

export const Outlet = defineComponent({
  name: 'outlet',
  schema: z.strictObject({
    pressure: quantity('pressure', { varies: 'in time' }).optional().describe('Without it, the outflow is convective.'),
    fluid: z.string().optional().describe('What enters where the flow turns inwards: the first fluid unless given.'),
  }),
});

export const PressureDrop = defineComponent({
  name: 'pressureDrop',
  schema: quantity('pressure', { varies: 'in time' }).describe(
    'On a periodic face: how far the pressure falls from the lower face to the upper.',
  ),
});

export interface Side {
  readonly axis: number;
  /** −1 or 1: the direction out of the domain. */
  readonly sign: number;
}

/** A boundary with its geometry resolved. */
export interface Patch {
  readonly name: string;
  /** None for the resting walls on faces that no entity claims. */
  readonly entity?: Entity;
  /** What `grid.labels` holds in its solid and ghost cells. */
  readonly label: number;
  readonly side?: Side;
  readonly shape?: Shape;
  /** It has exactly one of these three. */
  readonly wall?: z.output<typeof Wall.schema>;
  readonly inlet?: z.output<typeof Inlet.schema>;
  readonly outlet?: z.output<typeof Outlet.schema>;
}

/** On the lattice's entity, in the order of their labels, from 1. */
export const Patches: Component<readonly Patch[]> = { name: 'patches' };
