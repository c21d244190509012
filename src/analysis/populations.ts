import { Laurent } from './laurent.js';
import { Expansion } from './modified-equation.js';
import { toNumber } from './rational.js';
import type { SchemeDescription } from './schema.js';
import { Scheme } from './scheme.js';
import { stabilityOf } from './stability.js';
import type { Stability } from './stability.js';
import { startOf } from './start.js';

/** A scheme as a kernel needs it: on populations, and in floating point. */
export interface PopulationScheme {
  readonly velocities: readonly (readonly number[])[];
  readonly collision: readonly (readonly number[])[];
  /** The weights of the conserved moment. */
  readonly conserved: readonly number[];
  /** For each population, weights on the initial value `shift` cells back. */
  readonly start: readonly (readonly { readonly shift: readonly number[]; readonly weight: number }[])[];
  readonly stability: Stability;
}

/** The description must have passed `schemeSchema`. */
export function populationScheme(description: SchemeDescription): PopulationScheme {
  const scheme = new Scheme(description);
  const moments = startOf(scheme, description.start).map((terms) => Laurent.of(terms));
  return {
    velocities: scheme.velocities,
    collision: scheme.collision.map((row) => row.map(toNumber)),
    conserved: scheme.moments[0].map(toNumber),
    start: scheme.inverse.map((row) =>
      Laurent.combine(row, moments)
        .terms(scheme.dimensions)
        .map(({ shift, weight }) => ({ shift, weight: toNumber(weight) })),
    ),
    stability: stabilityOf(scheme, new Expansion(scheme).bulk.diffusion),
  };
}
