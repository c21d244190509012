import { BodyForces, Force, PressureDrop } from '../../components/index.js';
import { math } from '../../src/plugin/index.js';
import type { Context, System } from '../../src/plugin/index.js';
import { pressureDropForce } from './background.js';
import type { Mixture } from './mixture.js';

/** The scene's force, its periodic pressure drops, and the part of gravity that the background pressure does not bear. */
export function bodyForce(context: Context, mixture: Mixture): System[] {
  const { world, grid } = context;
  const { gravity, force } = world.get(world.lattice, BodyForces)!;
  if (!gravity && !force && !world.query(PressureDrop).length) return [];
  const total = world.field(Force);
  const system: System = {
    name: 'body-force',
    kind: 'cell',
    phase: 'force',
    reads: mixture.fields,
    adds: [total],
    kernel(cell) {
      cell.add(total, pressureDropForce(context));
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
