import { range } from '../kernel/index.js';
import { Laurent } from './laurent.js';
import { Expansion } from './modified-equation.js';
import type { Start } from './modified-equation.js';
import { half } from './rational.js';
import type { SchemeDescription } from './schema.js';
import { exact } from './scheme.js';
import type { Scheme } from './scheme.js';

/**
 * Each moment's stencil on the initial value. The smooth start is the slow mode with central differences for its
 * gradients, which on D1Q2 is Eq. 41 of Bellotti (2024).
 */
export function startOf(scheme: Scheme, start: SchemeDescription['start'] = 'equilibrium'): Start {
  const center = range(scheme.dimensions).fill(0);
  const slopes = start === 'smooth' ? new Expansion(scheme).slowMode().first : [];
  return scheme.equilibrium.map((value, moment) => {
    const entry = Array.isArray(start) ? start[moment] : undefined;
    const given = Array.isArray(entry)
      ? entry.map(({ shift, weight }) => ({ shift, weight: exact(weight) }))
      : [{ shift: center, weight: entry === undefined ? value : exact(entry) }];
    const differences = slopes.flatMap((values, axis) =>
      [1, -1].map((side) => ({ shift: center.with(axis, side), weight: values[moment].mul(half).mul(-side) })),
    );
    return Laurent.of([...given, ...differences]).terms(scheme.dimensions);
  });
}
