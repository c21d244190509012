import { defineComponent, quantity, shapeSchema, vector, z } from '../src/plugin/index.js';
import type { Component } from '../src/plugin/index.js';

/** The entity as the scene wrote it, for messages that point at one of its keys. */
export const Described: Component<Readonly<Record<string, unknown>>> = { name: 'described' };

export const faceNames = ['x-', 'x+', 'y-', 'y+', 'z-', 'z+'] as const;

export const Face = defineComponent({
  name: 'face',
  schema: z.enum(faceNames).describe('With a shape, only the part of the face inside it.'),
});

export const Region = defineComponent({ name: 'shape', schema: shapeSchema });

export const Fill = defineComponent({
  name: 'fill',
  schema: z.string().describe('The fluid that starts inside the shape. Later entities paint over earlier ones.'),
});

export const InitialVelocity = defineComponent({
  name: 'velocity',
  schema: vector('velocity', { varies: 'everywhere' }).describe(
    'At the start: inside the shape, or everywhere without one.',
  ),
});

/** Absolute. */
export const temperatureSchema = quantity('temperature', { above: 0, varies: 'everywhere' });

export const InitialTemperature = defineComponent({
  name: 'temperature',
  schema: temperatureSchema.describe('At the start: inside the shape, or everywhere without one.'),
});

export const InitialDensity = defineComponent({
  name: 'density',
  schema: quantity('density', { above: 0, varies: 'everywhere' }).describe(
    'Of a liquid and its vapour at the start, in place of what the fills give: inside the shape, or everywhere.',
  ),
});
