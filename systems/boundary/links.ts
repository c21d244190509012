import type {
  Bounds,
  Context,
  Direction,
  Expression,
  Field,
  Grid,
  Host,
  List,
  Row,
  Vector,
  VelocitySet,
} from '../../src/plugin/index.js';

/** The step from an open cell to a closed neighbour. */
export interface Link {
  readonly cell: Expression;
  readonly neighbor: Expression;
  /** The direction towards the neighbour, and the one back. */
  readonly outward: Expression;
  readonly inward: Expression;
}

type LinkVisitor = (cell: number, neighbor: number, direction: Direction) => unknown;

/** By direction, so that a kernel over the links walks through one array at a time. `bounds` hold the labelled cells. */
export function forEachLink(
  grid: Grid,
  set: VelocitySet,
  wanted: readonly number[],
  visit: LinkVisitor,
  bounds?: Bounds,
): void {
  const labels = grid.labels!;
  const isWanted = new Uint8Array(2 ** 16);
  for (const label of wanted) isWanted[label] = 1;
  const rows: number[] = [];
  grid.forEachRun((row, coordinates) => {
    if (
      !bounds ||
      coordinates.every((value, axis) => !axis || (value > bounds.min[axis] - 3 && value < bounds.max[axis] + 2))
    )
      rows.push(row);
  });
  const [width] = grid.block.size;
  for (const direction of set.directions.slice(1)) {
    const step = grid.distance(direction.c);
    for (const row of rows) {
      for (let cell = row; cell < row + width; cell++)
        if (isWanted[labels[cell + step]] && !labels[cell]) visit(cell, cell + step, direction);
    }
  }
}

/** A list of the links to some patches. */
export class Links {
  readonly list: List;
  readonly rows: Field<Vector>;

  constructor(
    private readonly context: Context,
    name: string,
    private readonly set: VelocitySet,
  ) {
    this.list = context.world.createList(name);
    this.rows = context.world.field({ name: 'link', shape: 4, type: 'integer', lifetime: 'derived' }, this.list);
  }

  async find(
    host: Host,
    labels: readonly number[],
    keep: (cell: number, direction: Direction) => boolean,
  ): Promise<void> {
    const visit = (take: LinkVisitor): void =>
      forEachLink(
        this.context.grid,
        this.set,
        labels,
        (cell, neighbor, direction) => keep(cell, direction) && take(cell, neighbor, direction),
      );
    let count = 0;
    visit(() => count++);
    await host.resize(this.list, count);
    if (!count) return;
    const [cells, neighbors, outward, inward] = await host.write(this.rows);
    let row = 0;
    visit((cell, neighbor, { index, opposite }) => {
      cells[row] = cell;
      neighbors[row] = neighbor;
      outward[row] = index;
      inward[row++] = opposite;
    });
  }

  read(row: Row): Link {
    const [cell, neighbor, outward, inward] = row.read(this.rows);
    return { cell, neighbor, outward, inward };
  }
}
