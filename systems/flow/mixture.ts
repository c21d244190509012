import { Fluid, Viscosity } from '../../components/index.js';
import type { FluidData } from '../../components/index.js';
import { add, clamp, divide, dot, exp, log, math, pow, scale, subtract, sum } from '../../src/plugin/index.js';
import type { Component, Context, Field, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';

const inverse = (value: Scalar): Scalar => divide(1, value);

const means = {
  /** It keeps the shear stress right across an interface. */
  harmonic: (shares: Vector, values: Vector): Scalar => inverse(dot(shares, values.map(inverse))),
  arrhenius: (shares: Vector, values: Vector): Scalar => exp(dot(shares, values.map(log))),
  arithmetic: (shares: Vector, values: Vector): Scalar => dot(shares, values),
};

export type MixingRule = keyof typeof means;

/** Which fluids a cell holds. */
export class Mixture {
  readonly fluids: readonly FluidData[];
  /** The present viscosity of each fluid whose law follows the shear rate. The rheology's systems keep them up to date. */
  readonly apparent = new Map<FluidData, Field<Scalar>>();

  /** `fields` hold the volume fractions of all fluids but the first, which fills the rest. */
  constructor(
    { world }: Context,
    readonly fields: readonly Field<Scalar>[] = [],
    private readonly rule: MixingRule = 'harmonic',
  ) {
    this.fluids = world.all(Fluid).slice(0, fields.length + 1);
    for (const fluid of this.fluids) {
      if (!fluid.law || fluid.law.type === 'maxwell') continue;
      const name = `apparent viscosity.${fluid.name}`;
      const shared = world.fields.find((field) => field.name === name) as Field<Scalar> | undefined;
      this.apparent.set(fluid, shared ?? world.field({ name, shape: 'scalar' }));
    }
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

  /** In steady flow. A `steepness` above 1 makes it change over fewer cells than the fraction does. */
  viscosity(cell: Reader, steepness = 1): Scalar {
    const viscosities = this.fluids.map((fluid) => {
      const { law, viscosity } = fluid;
      if (law?.type === 'maxwell') return add(law.polymer.lattice, law.solvent.lattice);
      if (!law) return viscosity.lattice;
      // Until the start has measured the shear rate, the field is empty.
      const present = cell.read(this.apparent.get(fluid)!);
      return math`${present} == 0 ? ${viscosity.lattice} : ${present}`;
    });
    const alike = this.fluids.every(
      ({ law, viscosity }) => !law && viscosity.source === this.fluids[0].viscosity.source,
    );
    if (alike || viscosities.length === 1) return viscosities[0];
    return means[this.rule](this.shares(cell, steepness), viscosities);
  }

  private shares(cell: Reader, steepness: number): Scalar[] {
    const fractions = this.fractions(cell);
    if (steepness === 1) return fractions;
    if (fractions.length === 2) {
      const second = clamp(math`${steepness} * ${cell.read(this.fields[0])} - ${(steepness - 1) / 2}`, 0, 1);
      return [subtract(1, second), second];
    }
    // The same slope in the middle of an interface, and no fluid is favoured where three meet.
    const powers = fractions.map((fraction) => pow(clamp(fraction, 0, 1), steepness));
    return scale(inverse(sum(powers)), powers);
  }
}

/** On the lattice's entity: the mixture whose viscosity the flow has. */
export const FlowMixture: Component<Mixture> = { name: 'flow mixture' };

/** The `viscosityLimit` of a lattice Boltzmann flow. With one relaxation time, a thick fluid slips along walls. */
export const relaxationLimit = ({ collision }: { collision?: string }): number => (collision === 'bgk' ? 3 : 100);

/** Writes `Viscosity`. Through it, the fluids' laws reach the model. */
export function mixViscosity({ world }: Context, mixture: Mixture, steepness = 1): System {
  const viscosity = world.field(Viscosity);
  world.set(world.lattice, FlowMixture, mixture);
  return {
    name: 'viscosity',
    kind: 'cell',
    phase: 'moments',
    reads: [...mixture.fields, ...mixture.apparent.values()],
    writes: [viscosity],
    kernel: (cell) => cell.write(viscosity, mixture.viscosity(cell, steepness)),
  };
}
