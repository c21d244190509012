import { Reduction } from '../kernel/index.js';
import { flatten } from '../kernel/program.js';
import { Grid } from './domain.js';
import { quote, SystemError } from './errors.js';
import type { Field } from './field.js';
import { nameOf } from './fusion.js';
import type { Sweep } from './fusion.js';
import { inputsOf, isSplit, touchesOf } from './inspection.js';
import { changedBy } from './system.js';
import type { Host, System } from './system.js';
import type { World } from './world.js';

// What systems may do when ranks share the grid. Whatever could come out wrong there is refused.

function refuse(name: string, cause: string): never {
  throw new SystemError(`System ${quote(name)} cannot run on several ranks: ${cause}, or run without --mpi.`);
}

/** Marks the lists that hold this rank's cells as divided, and refuses a sweep whose cells cannot be known in advance. */
export function checkSharing(sweep: Sweep, world: World, systems: readonly System[]): void {
  const { domain } = sweep;
  if (sweep.located || sweep.systems.some(({ blockwise }) => blockwise)) return;
  const touches = touchesOf(sweep);
  const numbered = flatten(sweep.lowered.program.body).some(({ kind }) => kind === 'index');
  if (domain instanceof Grid && domain.split && numbered && !touches.length)
    refuse(nameOf(sweep), "it uses cell.index, which counts within a rank's block. Use cell.position");
  if (!touches.length) return;
  if (domain instanceof Grid)
    refuse(nameOf(sweep), `it gathers ${quote(touches[0].field.name)} from any cell. Read it at an offset`);
  const changing = new Set(systems.flatMap((system) => (system.phase === 'layout' ? [] : changedBy(system))));
  const moves = inputsOf(touches).some((node) => {
    const field = node.detail.source as Field | undefined;
    if (field) return field.lifetime !== 'derived' || field.domain !== domain || changing.has(field);
    return node === world.time || node instanceof Reduction || node.operation === 'variable';
  });
  if (moves) refuse(nameOf(sweep), 'the cells that its rows touch can change. Call row.locate in it');
  domain.divided = true;
}

/** Painting cell by cell is right on any block. Other host code may take totals, or look at neighbours. */
export function checkHostAccess(system: System, use: 'reads' | 'writes', field: Field): void {
  const paints = use === 'writes' && (system.phase === 'layout' || system.phase === 'initialize');
  if (!isSplit(field) || paints || system.blockwise) return;
  refuse(
    system.name,
    `it ${use} ${quote(field.name)} on the host, where it sees one rank's block. Use a kernel or host.sample, mark it "blockwise" if it allows for that`,
  );
}

/** The host as a probe gets it. A total over one block can even agree from rank to rank, and still be wrong. */
export function hostForProbe(host: Host, probe: string): Host {
  const read: Host['read'] = async (field) => {
    if (!isSplit(field)) return host.read(field);
    throw new SystemError(
      `The probe ${quote(probe)} cannot run on several ranks: it reads ${quote(field.name)} on the host, where it sees ` +
        "one rank's block. Use a reduction or host.sample, or run without --mpi.",
    );
  };
  return { ...host, read };
}
