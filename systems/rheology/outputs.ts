import { dot, math, range, sum } from '../../src/plugin/index.js';
import type { Context, Field, Scalar } from '../../src/plugin/index.js';
import type { Mixture } from '../flow/mixture.js';
import { ShearRate } from './apparent.js';
import type { Elasticity } from './elastic.js';
import { unpack } from './tensor.js';

export function addShearOutputs(context: Context, mixture: Mixture, viscosity: Field<Scalar>): void {
  const rate = context.world.field(ShearRate);
  const shape = 'scalar';
  context.addField({ name: 'viscosity', shape, kind: 'dynamic viscosity', value: (cell) => cell.read(viscosity) });
  context.addField({ name: 'shearRate', shape, kind: 'rate', value: (cell) => cell.read(rate) });
  context.addField({
    name: 'yielded',
    shape,
    kind: 'number',
    value(cell) {
      const flows = mixture.fluids.map((fluid) => {
        if (fluid.law?.type !== 'herschel-bulkley') return 1;
        const threshold = fluid.law.yieldStress.lattice;
        const stress = math`${cell.read(rate)} * ${cell.read(viscosity)}`;
        return math`${stress} >= ${threshold} ? 1 : 0`;
      });
      return dot(mixture.fractions(cell), flows);
    },
  });
}

/** `stress.xx`, `stress.xy` and so on: the polymers' stress, without the solvent's. */
export function addStressOutputs(context: Context, { polymers }: Elasticity): void {
  const { dimensions } = context.grid;
  for (const b of range(dimensions)) {
    for (const a of range(b + 1)) {
      context.addField({
        name: `stress.${'xyz'[a]}${'xyz'[b]}`,
        shape: 'scalar',
        kind: 'pressure',
        value: (cell) => sum(polymers.map(({ stress }) => unpack(cell.read(stress))[a][b])),
      });
    }
  }
}
