import type { Patch } from '../../components/index.js';
import type { Context, Field, List, Scalar, System, Vector } from '../../src/plugin/index.js';
import { faceOwner, forEachCellBeside, onFace, patchesOf } from './patches.js';

export interface FaceCells {
  readonly list: List;
  readonly cell: Field<Scalar>;
  /** The nearest point of the face. */
  readonly position: Field<Vector>;
  /** Fills the list. */
  readonly layout: System;
}

/** A list of the open cells along a patch on a face. */
export function faceCells(context: Context, patch: Patch): FaceCells {
  const { world, grid } = context;
  const list = world.createList(`cells of ${patch.name}`);
  const cell = world.field({ name: 'cell', shape: 'scalar', type: 'integer', lifetime: 'derived' }, list);
  const position = world.field({ name: 'position', shape: 'vector', lifetime: 'derived' }, list);
  const layout: System = {
    name: `find-cells.${patch.name}`,
    kind: 'host',
    phase: 'layout',
    after: ['label-cells'],
    writes: [cell, position],
    async run(host) {
      const found: number[] = [];
      forEachCellBeside(grid, patch.side!, (index, coordinates) => {
        if (faceOwner(grid, patchesOf(context), patch.side!, coordinates) === patch) found.push(index);
      });
      await host.resize(list, found.length);
      (await host.write(cell))[0].set(found);
      const positions = await host.write(position);
      found.forEach((index, row) =>
        onFace(grid, patch.side!, grid.coordinatesOf(index)).forEach((value, axis) => (positions[axis][row] = value)),
      );
    },
  };
  return { list, cell, position, layout };
}
