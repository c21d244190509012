import type { Patch } from '../../components/index.js';
import { dot, math, norm, plus, range, scale } from '../../src/plugin/index.js';
import type { Context, Field, Phase, Point, Row, Scalar, System, Vector } from '../../src/plugin/index.js';
import { hasSolids, patchesOf } from '../boundary/patches.js';
import { Table } from '../boundary/table.js';
import { forEachSurfaceCell } from './surface.js';

type Reals = { readonly reals: number };
type Columns = {
  cell: 'integer';
  sources: { readonly integers: number };
  weights: Reals;
  wall: Reals;
  cosine: Reals;
  tilt: Reals;
};

/** The solid and ghost cells that touch the fluid, with a contact angle for each of some interfaces. */
export class WettedCells {
  readonly layout: System;
  private readonly table: Table<Columns>;

  constructor(
    context: Context,
    name: string,
    steepness: number,
    angles: readonly ((patch: Patch) => (point: Point) => number)[],
    private readonly phase: Phase = 'refresh',
  ) {
    const { dimensions } = context.grid;
    const patches = patchesOf(context);
    const count = hasSolids(context) ? 2 ** (dimensions - 1) : 1;
    const columns: Columns = {
      cell: 'integer',
      sources: { integers: count },
      weights: { reals: count },
      wall: { reals: dimensions },
      cosine: { reals: angles.length },
      tilt: { reals: angles.length },
    };
    this.table = new Table(context, name, columns, (add) => {
      const cosines = new Map(patches.map((patch) => [patch, angles.map((angle) => angle(patch))]));
      forEachSurfaceCell(context, count, ({ index, center, patch, normal: wall, sources, depth }) => {
        const cosine = cosines.get(patch)!.map((at) => at(center));
        add({
          cell: index,
          sources: range(count).map((each) => (sources[each] ?? sources[0]).index),
          weights: range(count).map((each) => sources[each]?.weight ?? 0),
          wall,
          cosine,
          tilt: cosine.map((value) => Math.max(-0.95, Math.min(0.95, steepness * value * depth))),
        });
      });
    });
    this.layout = this.table.layout;
  }

  /** For each interface, half the rise of its fraction into the wall, over φ(1 − φ). */
  tilts(row: Row): Vector {
    return this.table.read(row).tilt;
  }

  /** A field's components in the fluid, along the wall's normal. */
  beside(row: Row, field: Field): Scalar[] {
    const { sources, weights } = this.table.read(row);
    return range(field.components).map((part) =>
      dot(
        sources.length > 1 ? weights : [1],
        sources.map((source) => row.gatherComponent(field, source, part)),
      ),
    );
  }

  /** Writes one value for each field into the wall. */
  continuation(
    name: string,
    fields: readonly Field[],
    after: readonly string[] | undefined,
    values: (row: Row) => readonly (Scalar | Vector)[],
  ): System {
    const { table, phase } = this;
    return {
      name,
      kind: 'list',
      phase,
      over: table.list,
      after,
      reads: [...table.fields, ...fields],
      writes: fields,
      kernel: (row) => values(row).forEach((value, each) => row.scatter(fields[each], table.read(row).cell, value)),
    };
  }

  /** Reflects an interface's normal about its contact angle, which thus holds halfway between the two cells. */
  reflection(normal: Field<Vector>, angle: number, after?: readonly string[]): System {
    return this.continuation(`wetting.${normal.name}`, [normal], after, (row) => {
      const { wall, cosine } = this.table.read(row);
      const beside = this.beside(row, normal);
      return [plus(beside, scale(math`-2 * (${cosine[angle]} * ${norm(beside)} + ${dot(beside, wall)})`, wall))];
    });
  }
}
