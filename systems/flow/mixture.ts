import { Fluid, Viscosity } from '../../components/index.js';
import type { FluidData } from '../../components/index.js';
import { clamp, divide, dot, math, subtract, sum } from '../../src/plugin/index.js';
import type { Context, Field, Reader, Scalar, System } from '../../src/plugin/index.js';

/** Which fluids a cell holds. */
export class Mixture {
  readonly fluids: readonly FluidData[];

  /** `fields` hold the volume fractions of all fluids but the first, which fills the rest. */
  constructor(
    context: Context,
    readonly fields: readonly Field<Scalar>[] = [],
  ) {
    this.fluids = context.world.all(Fluid).slice(0, fields.length + 1);
  }

  /** One for each fluid, from 0 to 1. */
  fractions(cell: Reader): Scalar[] {
    const others = this.fields.map((field) => clamp(cell.read(field), 0, 1));
    return [subtract(1, sum(others)), ...others];
  }

  density(cell: Reader): Scalar {
    return dot(
      this.fractions(cell),
      this.fluids.map(({ density }) => density.number),
    );
  }

  /**
   * The harmonic mean, which keeps the shear stress right across an interface.
   * A `steepness` above 1 makes the viscosity change over fewer cells than the fraction does.
   */
  viscosity(cell: Reader, steepness = 1): Scalar {
    const viscosities = this.fluids.map(({ viscosity }) => viscosity.lattice);
    if (this.fluids.every(({ viscosity }) => viscosity.source === this.fluids[0].viscosity.source))
      return viscosities[0];
    const others = this.fields.map((field) =>
      clamp(math`${steepness} * ${cell.read(field)} - ${(steepness - 1) / 2}`, 0, 1),
    );
    return divide(
      1,
      dot(
        [subtract(1, sum(others)), ...others],
        viscosities.map((viscosity) => divide(1, viscosity)),
      ),
    );
  }
}

export function mixViscosity({ world }: Context, mixture: Mixture, steepness = 1): System {
  const viscosity = world.field(Viscosity);
  return {
    name: 'viscosity',
    kind: 'cell',
    phase: 'moments',
    reads: mixture.fields,
    writes: [viscosity],
    kernel: (cell) => cell.write(viscosity, mixture.viscosity(cell, steepness)),
  };
}
