import { Parameter } from '../kernel/index.js';
import type { Scalar } from '../kernel/index.js';
import { dimensionOf, unitName } from './dimension.js';
import type { Kind } from './dimension.js';

/** Between the scene's units and the lattice's, in which the cell, the step and the first fluid's density are 1. */
export class Units {
  // Each is set as soon as the scene gives it. The model chooses `dt` last.
  dx = NaN;
  dt = NaN;
  density = NaN;
  /** The steps taken, for formulas in t. */
  clock: Scalar = new Parameter(0);

  constructor(
    readonly system: 'si' | 'lattice',
    readonly axes: number,
  ) {}

  /** One lattice unit of this kind, in the scene's units. On the lattice, angles are in radians. */
  scale(kind: Kind): number {
    const bases = [this.dx, this.dt, this.density * this.dx ** 3, 1, 180 / Math.PI];
    const scale = dimensionOf(kind, this.axes).reduce(
      (product, power, base) => (power ? product * bases[base] ** power : product),
      1,
    );
    if (Number.isNaN(scale)) throw new Error('Lattice units were asked for before the time step was chosen.');
    return scale;
  }

  /** The unit in which the scene gives this kind. Empty in lattice units. */
  name(kind: Kind): string {
    return this.system === 'si' ? unitName(dimensionOf(kind, this.axes)) : '';
  }
}
