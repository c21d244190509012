import { quantity, z } from '../src/plugin/index.js';
import type { Component, Quantity, VectorQuantity } from '../src/plugin/index.js';
import { lawSchema } from './law.js';
import type { Law, ReferenceViscosity } from './law.js';

export const fluidSchema = z.strictObject({
  density: quantity('density', { above: 0 }),
  viscosity: z.union([quantity('dynamic viscosity', { above: 0 }), lawSchema]).describe('Dynamic, not kinematic.'),
});

export type FluidData = { readonly name: string; readonly density: Quantity } & (
  | { readonly viscosity: Quantity; readonly law?: undefined }
  | { readonly viscosity: ReferenceViscosity; readonly law: Law }
);

/** The first fluid fills the domain. */
export const Fluid: Component<FluidData> = { name: 'fluid' };

export const interfaceSchema = z.strictObject({
  between: z.array(z.string()).length(2),
  tension: quantity('tension', { least: 0 }),
});

export const Interface: Component<z.output<typeof interfaceSchema>> = { name: 'interface' };

/** On the lattice's entity. */
export const BodyForces: Component<{ readonly gravity?: VectorQuantity; readonly force?: VectorQuantity }> = {
  name: 'body forces',
};
