import { Fluid } from '../../components/index.js';
import { defineProbe, dot, math, quote, Reduction, suggest } from '../../src/plugin/index.js';
import type { Context, Host, OutputField, Reader, Scalar, Task, Vector } from '../../src/plugin/index.js';

export function outputField(context: Context, name: string, subject: object): OutputField {
  return (
    context.fields.get(name) ??
    context.fail(subject, `there is no field ${quote(name)}. ${suggest(name, context.fields.keys())}`)
  );
}

/** Sums `count` values over the open cells, in f64 and in lattice units. */
export function integrator(
  { world }: Context,
  name: string,
  count: number,
  values: (cell: Reader) => Vector,
): (host: Host) => Promise<number[]> {
  const totals = Array.from({ length: count }, () => new Reduction());
  const task: Task = [
    {
      name,
      kind: 'cell',
      reads: world.fields,
      kernel: (cell) => values(cell).forEach((value, index) => cell.reduce(totals[index], value)),
    },
  ];
  return async (host) => {
    await host.run(task);
    return totals.map(({ value }) => value);
  };
}

export const mass = defineProbe({
  type: 'mass',
  summary: 'The mass of each fluid.',
  options: {},
  create(options, context) {
    const names = context.world.all(Fluid).map(({ name }) => name);
    const densities = names.map((name) => outputField(context, `density.${name}`, options));
    const integrate = integrator(context, 'mass', names.length, (cell) =>
      densities.map((density) => density.value(cell) as Scalar),
    );
    return async (host) =>
      Object.fromEntries(
        (await integrate(host)).map((total, fluid) => [names[fluid], total * context.units.scale('mass')]),
      );
  },
});

export const kineticEnergy = defineProbe({
  type: 'kinetic-energy',
  summary: 'The kinetic energy of all the fluid.',
  options: {},
  create(options, context) {
    const [density, velocity] = ['density', 'velocity'].map((name) => outputField(context, name, options));
    const integrate = integrator(context, 'kinetic-energy', 1, (cell) => {
      const u = velocity.value(cell) as Vector;
      return [math`0.5 * ${density.value(cell) as Scalar} * ${dot(u, u)}`];
    });
    return async (host) => (await integrate(host))[0] * context.units.scale('energy');
  },
});
