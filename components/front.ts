import { defineComponent, quantity, vector, z } from '../src/plugin/index.js';
import type { Component, Field, List, Scalar, Vector } from '../src/plugin/index.js';

/** How a front is kept in shape. The model `front-tracking` has the same options. */
export const frontSettings = {
  reconstructEvery: quantity('time', { above: 0 })
    .optional()
    .describe('Unless given, 25 steps for a front that acts on the flow. Stretched elements are always rebuilt.'),
  subdivisions: z
    .int()
    .min(1)
    .max(8)
    .optional()
    .describe(
      'Elements are drawn on a lattice this much finer than the grid: 1 if the front acts on the flow, else 2.',
    ),
  curvature: z.enum(['compact', 'hybrid']).optional().describe('Compact unless given.'),
};

export const Front = defineComponent({
  name: 'front',
  schema: z
    .strictObject({
      velocity: vector('velocity', { varies: 'everywhere' }).optional().describe('Followed in place of the flow.'),
      tension: quantity('tension', { least: 0 }).optional().describe('With it, the front pulls on the flow.'),
      ...frontSettings,
    })
    .describe('A tracked interface on the shape.'),
});

export type FrontSettings = z.output<typeof Front.schema>;

/** Segments or triangles that know nothing of their neighbours. Corners that coincide are stored once. */
export interface FrontData {
  /** Begins the names of its systems, lists and fields. */
  readonly name: string;
  readonly points: List;
  /** In cells. */
  readonly position: Field<Vector>;
  readonly elements: List;
  /** Rows of `points`. */
  readonly corners: Field<Vector>;
  /** Which of the entities that share the front an element came from. */
  readonly owner: Field<Scalar>;
}

/** On each entity that has a front. The fills of `front-tracking` share one, so that they can merge. */
export const Tracked: Component<FrontData> = { name: 'tracked front' };
