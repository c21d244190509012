import { defineComponent, vector, z } from '../src/plugin/index.js';
import type { Component, Entity, Shape } from '../src/plugin/index.js';

export const Wall = defineComponent({
  name: 'wall',
  schema: z
    .strictObject({ velocity: vector('velocity', { varies: 'everywhere' }).optional() })
    .describe('A solid face or shape.'),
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
  readonly wall?: z.output<typeof Wall.schema>;
}

/** On the lattice's entity, in the order of their labels, from 1. */
export const Patches: Component<readonly Patch[]> = { name: 'patches' };
