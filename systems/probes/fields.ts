import { quote, Reduction, suggest } from '../../src/plugin/index.js';
import type { Context, Host, OutputField, Reader, Task, Vector } from '../../src/plugin/index.js';
import { checkFluidName } from '../flow/entities.js';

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

/** The volume fraction of a fluid that a probe names under `key`. */
export function fractionField(context: Context, fluid: string, options: object, key = 'fluid'): OutputField {
  checkFluidName(context, fluid, options, key);
  return outputField(context, `fraction.${fluid}`, options);
}
