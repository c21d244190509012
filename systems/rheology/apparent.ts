import { clamp, defineField, math, multiply } from '../../src/plugin/index.js';
import type { CellKernel, Context, Quantity, Scalar } from '../../src/plugin/index.js';
import type { Mixture } from '../flow/mixture.js';
import { viscosityAt } from './laws.js';
import { viscosityRange } from './range.js';
import type { Gauge } from './shear.js';

export const ShearRate = defineField({ name: 'shear rate', shape: 'scalar' });

/** Keeps logarithms and quotients finite in fluid at rest. */
const slowest = 1e-15;

/** Stores the shear rate, and brings each fluid's viscosity up to date with it. */
export function applyLaws(context: Context, mixture: Mixture, gauge: Gauge, moment: 'start' | 'step'): CellKernel {
  const { units, world } = context;
  const shearRate = world.field(ShearRate);
  const inSceneUnits = ({ kind, lattice }: Quantity): Scalar =>
    multiply(lattice, kind === 'any' ? 1 : units.scale(kind));
  const ranges = new Map(mixture.fluids.map((fluid) => [fluid, viscosityRange(context, fluid)]));
  return {
    name: moment === 'start' ? 'starting-shear-rate' : 'shear-rate',
    kind: 'cell',
    reads: [...gauge.reads, ...mixture.apparent.values()],
    writes: [shearRate, ...mixture.apparent.values()],
    kernel(cell) {
      const { rate, viscosity, evening = 1 } = gauge.measure(cell);
      cell.write(shearRate, rate);
      for (const [fluid, field] of mixture.apparent) {
        const { law } = fluid;
        if (!law || law.type === 'maxwell') continue;
        const { least, most } = ranges.get(fluid)!;
        const last = cell.read(field);
        // Across an interface the fluids share the stress, not the shear rate.
        const own = moment === 'start' ? rate : math`${evening} * ${rate} * ${viscosity} / ${last}`;
        const steady = viscosityAt(law, math`max(${own}, ${slowest}) * ${1 / units.dt}`, inSceneUnits);
        const target = clamp(multiply(steady, 1 / units.scale('dynamic viscosity')), least, most);
        // At a given stress a thickening fluid would overshoot n times: this is Newton's step.
        const pace = math`1 / (max(1, ${law.index.lattice}) + ${gauge.delay / fluid.density.number} * ${last})`;
        cell.write(field, moment === 'start' ? target : math`${target} + (1 - ${pace}) * (${last} - ${target})`);
      }
    },
  };
}
