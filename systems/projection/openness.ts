import { min, range, rarely, subtract, velocitySets } from '../../src/plugin/index.js';
import type { Context, Field, Offset, Reader, Scalar, System } from '../../src/plugin/index.js';
import { along, workField } from './level.js';

export interface Openness {
  readonly open: Field<Scalar>;
  readonly layout: System;
}

/** A field that is 1 in open cells, and 0 in solids and beyond faces that are not periodic. */
export function openness({ world }: Context, name: string): Openness {
  const open = workField(world, `${name} openness`, 'scalar');
  const layout: System = {
    name: `${name}-openness`,
    kind: 'cell',
    phase: 'layout',
    after: ['label-cells'],
    writes: [open],
    kernel: (cell) => cell.write(open, 1),
  };
  return { open, layout };
}

/** The cells that have a closed one beside them. As the sign for `rarely`, it spares the others every test of a link. */
export class Rim {
  readonly field: Field<Scalar>;
  readonly layout: System;
  private readonly offsets: readonly Offset[];

  /** Along the axes it looks `reach` cells far. */
  constructor({ world, grid: { dimensions } }: Context, { open, layout }: Openness, reach = 1) {
    const cube = (dimensions === 2 ? velocitySets.D2Q9 : velocitySets.D3Q27).map(({ c }) => c);
    const further = range(dimensions).flatMap((axis) =>
      range(reach - 1).flatMap((beyond) => [-1, 1].map((sign) => along(dimensions, axis, sign * (2 + beyond)))),
    );
    this.offsets = [...cube, ...further];
    this.field = workField(world, `rim of ${open.name}`, 'scalar');
    this.layout = {
      name: `${layout.name}.rim`,
      kind: 'cell',
      phase: 'layout',
      after: [layout.name],
      reads: [open],
      writes: [this.field],
      kernel: (cell) => cell.write(this.field, subtract(1, this.offsets.map((c) => cell.read(open, c)).reduce(min))),
    };
  }

  /** The same condition, which must hold only if the cell at `c` is closed. */
  confine(cell: Reader, c: Offset, condition: Scalar): Scalar {
    const seen = this.offsets.some((offset) => offset.every((part, axis) => part === c[axis]));
    return seen ? rarely(condition, cell.read(this.field)) : condition;
  }
}
