import { BodyForces, Force } from '../../components/index.js';
import { dot, math, minus } from '../../src/plugin/index.js';
import type { Context, Reader, Scalar, System } from '../../src/plugin/index.js';
import type { Mixture } from './mixture.js';

// Along an axis that is not periodic, the first fluid's weight only sets up a hydrostatic pressure. Leaving it out
// of the force keeps a tall column from being compressed; the pressure that is written out has it added back.

export function bodyForce({ world, grid }: Context, mixture: Mixture): System[] {
  const { gravity, force } = world.get(world.lattice, BodyForces)!;
  if (!gravity && !force) return [];
  const total = world.field(Force);
  const system: System = {
    name: 'body-force',
    kind: 'cell',
    phase: 'force',
    reads: mixture.fields,
    adds: [total],
    kernel(cell) {
      if (force) cell.add(total, force.at(cell.position));
      if (gravity)
        cell.add(
          total,
          gravity.lattice.map((g, axis) => math`(${mixture.density(cell)} - ${grid.periodic[axis] ? 0 : 1}) * ${g}`),
        );
    },
  };
  return [system];
}

/** Zero at the centre of the domain. */
export function hydrostaticPressure({ world, grid }: Context, cell: Pick<Reader, 'position'>): Scalar {
  const { gravity } = world.get(world.lattice, BodyForces)!;
  if (!gravity) return 0;
  return dot(
    gravity.lattice.map((g, axis) => (grid.periodic[axis] ? 0 : g)),
    minus(
      cell.position,
      grid.size.map((side) => side / 2),
    ),
  );
}
