import { dot, math, scale } from '../../src/plugin/index.js';
import type { Field, Offset, Reader, Scalar } from '../../src/plugin/index.js';
import { Mixture } from '../flow/mixture.js';

/** The kinematic viscosity is linear in the fraction (Chiappini and others, Eq. 2.16), so a thin gas stays damped. */
export class KinematicMixture extends Mixture {
  override viscosity(cell: Reader): Scalar {
    const kinematic = this.fluids.map(({ density }, fluid) => {
      const read = (field: Field, offset?: Offset): unknown =>
        field === this.fields[0] ? fluid : cell.read(field, offset);
      return math`${super.viscosity(Object.assign(Object.create(cell), { read }))} / ${density.number}`;
    });
    return dot(scale(this.density(cell), this.fractions(cell)), kinematic);
  }
}
