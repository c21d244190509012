import { Fluid } from '../../components/index.js';
import type { Patch } from '../../components/index.js';
import type { Context, Grid, Host, OutputField } from '../../src/plugin/index.js';
import { faceOwner, patchesOf } from '../boundary/patches.js';
import { findBlobParts, totalsOf } from '../probes/blob-parts.js';
import type { Blob } from '../probes/blobs.js';

export const fluidOf = ({ world }: Context, { inlet }: Patch): string => inlet!.fluid ?? world.all(Fluid)[0].name;

/** A connected body of a fluid. */
export interface Body extends Blob {
  /** In cells. */
  readonly volume: number;
  /** Whether it still hangs on one of the inlets. */
  readonly attached: boolean;
}

const coordinatesOf = ({ dimensions }: Grid, { coordinates }: Blob, member: number): number[] =>
  coordinates.slice(member * dimensions, (member + 1) * dimensions);

function touches(context: Context, patch: Patch, coordinates: readonly number[]): boolean {
  const { grid } = context;
  const { side, shape } = patch;
  if (!side) return shape!.distance(coordinates.map((value) => value + 0.5)) < 1.5;
  const layer = side.sign < 0 ? 0 : grid.size[side.axis] - 1;
  return (
    coordinates[side.axis] === layer && faceOwner(grid, patchesOf(context), side, grid.wrap(coordinates)) === patch
  );
}

/** Every rank gets every body, with the cells and the fractions of its own block. */
export async function findBodies(
  context: Context,
  host: Host,
  field: OutputField,
  inlets: readonly Patch[],
): Promise<{ bodies: Body[]; fraction: ArrayLike<number> }> {
  const { grid } = context;
  const fraction = await host.sampleBlock(field);
  const blobs = findBlobParts(grid, fraction);
  const isAttached = (blob: Blob): boolean =>
    inlets.some((patch) =>
      blob.cells.some(
        (cell, member) => fraction[cell] > 0.5 && touches(context, patch, coordinatesOf(grid, blob, member)),
      ),
    );
  const totals = totalsOf(grid, blobs, (blob) => [
    blob.cells.reduce((total, cell) => total + fraction[cell], 0),
    Number(isAttached(blob)),
  ]);
  return {
    bodies: totals.map(([volume, contacts], number) => ({ ...blobs[number], volume, attached: contacts > 0 })),
    fraction,
  };
}
