import { Force, Velocity } from '../../components/index.js';
import type { System } from '../../src/plugin/index.js';
import { fromLinks, mapLinks } from '../projection/surroundings.js';
import type { PhaseField } from './index.js';

/** Joins order parameters to a lattice Boltzmann flow: their tension goes into its force, and its velocity carries them. */
export function latticeCoupling(field: PhaseField): System[] {
  const { context, around, settings, linkVelocity } = field;
  const [force, velocity] = [context.world.field(Force), context.world.field(Velocity)];
  return [
    {
      name: 'surface-force',
      kind: 'cell',
      phase: 'force',
      reads: field.fields,
      adds: [force],
      kernel: (cell) =>
        cell.add(
          force,
          fromLinks(settings.set, (c) => around.ifOpen(cell, c, field.surfaceForce(cell, c, false))),
        ),
    },
    {
      name: 'link-velocity',
      kind: 'cell',
      phase: 'project',
      reads: [velocity, ...around.fields],
      writes: [linkVelocity],
      kernel: (cell) =>
        cell.write(
          linkVelocity,
          mapLinks(settings.set, (c) => around.outflow(cell, velocity, c)),
        ),
    },
  ];
}
