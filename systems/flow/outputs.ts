import { Pressure, Velocity, Viscosity } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { add, multiply, subtract, sum } from '../../src/plugin/index.js';
import type { Context, Reader, Scalar } from '../../src/plugin/index.js';
import { backgroundPressure } from './background.js';
import type { Mixture } from './mixture.js';

/**
 * Adds the fields that every flow model offers. `amounts` gives each fluid's conserved mass in a cell, over that
 * fluid's own density. It differs from the volume fraction where the method is slightly compressible.
 */
export function addFlowOutputs(
  context: Context,
  mixture: Mixture,
  amounts = (cell: Reader): Scalar[] => mixture.fractions(cell),
): void {
  const { world } = context;
  const [velocity, pressure, viscosity] = [world.field(Velocity), world.field(Pressure), world.field(Viscosity)];
  const masses = (cell: Reader): Scalar[] =>
    amounts(cell).map((amount, fluid) => multiply(amount, mixture.fluids[fluid].density.number));
  context.addField({ name: 'velocity', shape: 'vector', kind: 'velocity', value: (cell) => cell.read(velocity) });
  context.addField({
    name: 'pressure',
    shape: 'scalar',
    kind: 'pressure',
    value: (cell) => add(cell.read(pressure), backgroundPressure(context, cell.position)),
  });
  context.addField({ name: 'density', shape: 'scalar', kind: 'density', value: (cell) => sum(masses(cell)) });
  context.addField({
    name: 'viscosity',
    shape: 'scalar',
    kind: 'dynamic viscosity',
    value: (cell) => cell.read(viscosity),
  });
  context.addField({ name: 'solid', shape: 'scalar', kind: 'number', value: () => 0, closed: 1 });
  mixture.fluids.forEach(({ name }, fluid) => {
    context.addField({
      name: `fraction.${name}`,
      shape: 'scalar',
      kind: 'number',
      value: (cell) => mixture.fractions(cell)[fluid],
    });
    context.addField({
      name: `density.${name}`,
      shape: 'scalar',
      kind: 'density',
      value: (cell) => masses(cell)[fluid],
    });
  });
}

export function latticeAmounts({ set, populations, shares }: LatticeFlowData): (cell: Reader) => Scalar[] {
  return (cell) => {
    const others = shares.map((share) => set.zerothMoment(cell.read(share.populations)));
    return [add(subtract(1, sum(others)), set.zerothMoment(cell.read(populations))), ...others];
  };
}
