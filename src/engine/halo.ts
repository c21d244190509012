import type { VelocitySet } from '../kernel/index.js';
import { List } from './domain.js';
import type { Grid } from './domain.js';
import { Field } from './field.js';
import type { Host, ListKernel } from './system.js';

/** Receives one copy: from an index, to an index, and for populations of which direction. */
type Emit = (from: number, to: number, direction: number) => void;

const mirror = (value: number, side: number): number =>
  Math.max(0, Math.min(side - 1, value < 0 ? -1 - value : value < side ? value : 2 * side - 1 - value));

function ghostCopies(grid: Grid, mirrored: boolean, emit: Emit): void {
  if (!mirrored && !grid.periodic.includes(true)) return;
  grid.forEachGhost((ghost, coordinates) => {
    const wrapped = grid.wrap(coordinates);
    const from = grid.index(mirrored ? wrapped.map((value, axis) => mirror(value, grid.size[axis])) : wrapped);
    if (from !== ghost) emit(from, ghost, 0);
  });
}

/** The populations that streamed out through a periodic face and belong in an open cell on the other side. */
function crossings(grid: Grid, velocities: VelocitySet, emit: Emit): void {
  if (!grid.periodic.includes(true)) return;
  const origin = grid.size.map(() => 0);
  grid.forEachGhost((ghost, coordinates) => {
    const wrapped = grid.wrap(coordinates);
    if (!grid.contains(wrapped) || !grid.isOpen(grid.index(wrapped))) return;
    for (const { c, index } of velocities.directions) {
      for (let axis = 0; axis < c.length; axis++) origin[axis] = coordinates[axis] - c[axis];
      if (grid.contains(origin) && grid.isOpen(grid.index(origin))) emit(ghost, grid.index(wrapped), index);
    }
  }, 1);
}

/** A list of copies within a grid's arrays. Fields with the same needs share one. */
export class Copies {
  private readonly list: List;
  private readonly rows: Field<readonly number[]>;
  private version = -1;

  constructor(
    private readonly grid: Grid,
    private readonly kind: VelocitySet | 'mirrored' | 'kept',
  ) {
    this.list = new List(`${grid.name} halo`);
    this.rows = new Field(
      { name: 'copies', shape: typeof kind === 'string' ? 2 : 3, type: 'integer', lifetime: 'derived' },
      this.list,
      0,
    );
  }

  get stale(): boolean {
    return this.version !== this.grid.version;
  }

  system(field: Field): ListKernel {
    return {
      kind: 'list',
      name: `halo of ${field.name}`,
      over: this.list,
      reads: [this.rows, field],
      writes: [field],
      kernel: (row) => {
        const [from, to, direction] = row.read(this.rows);
        if (direction) row.scatterComponent(field, to, direction, row.gatherComponent(field, from, direction));
        else row.scatter(field, to, row.gather(field, from));
      },
    };
  }

  async rebuild(host: Host): Promise<void> {
    const { grid, kind } = this;
    const visit = (emit: Emit): void =>
      typeof kind === 'string' ? ghostCopies(grid, kind === 'mirrored', emit) : crossings(grid, kind, emit);
    // Sorted by direction, so that the copies walk through one array at a time.
    const starts = new Int32Array(typeof kind === 'string' ? 2 : kind.size + 1);
    visit((_from, _to, direction) => starts[direction + 1]++);
    for (let direction = 1; direction < starts.length; direction++) starts[direction] += starts[direction - 1];
    await host.resize(this.list, starts.at(-1)!);
    const [sources, targets, directions] = await host.write(this.rows);
    visit((from, to, direction) => {
      const row = starts[direction]++;
      sources[row] = from;
      targets[row] = to;
      if (directions) directions[row] = direction;
    });
    this.version = grid.version;
  }
}
