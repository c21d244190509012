import type { VelocitySet } from '../kernel/index.js';
import { List } from './domain.js';
import type { Grid } from './domain.js';
import { Field } from './field.js';
import type { Requests } from './requests.js';
import type { Host, ListKernel } from './system.js';

/** Receives one copy: from an index, to an index, and for populations of which direction. */
type Emit = (from: number, to: number, direction: number) => void;

const mirror = (value: number, side: number): number =>
  Math.max(0, Math.min(side - 1, value < 0 ? -1 - value : value < side ? value : 2 * side - 1 - value));

/** The cell whose value a ghost cell takes. */
function sourceOf(grid: Grid, ghost: readonly number[], mirrored: boolean): number[] {
  const wrapped = grid.wrap(ghost);
  return mirrored ? wrapped.map((value, axis) => mirror(value, grid.size[axis])) : wrapped;
}

function ghostCopies(grid: Grid, mirrored: boolean, emit: Emit): void {
  if (!mirrored && !grid.periodic.includes(true)) return;
  grid.forEachInHalo((ghost, coordinates) => {
    const source = sourceOf(grid, coordinates, mirrored);
    const from = grid.index(source);
    if (from !== ghost && grid.ownerOf(source) === grid.ranks.rank) emit(from, ghost, 0);
  });
}

/** The other half of `ghostCopies`: those from other ranks. `openOnly` spares what has streamed into solids. */
export function requestGhosts(
  grid: Grid,
  needs: { depth: number; components: number; mirrored: boolean; openOnly: boolean },
  requests: Requests,
): void {
  grid.forEachInHalo((ghost, coordinates) => {
    const source = sourceOf(grid, coordinates, needs.mirrored);
    const owner = grid.ownerOf(source);
    if (owner === grid.ranks.rank || (needs.openOnly && !grid.isOpen(grid.index(source)))) return;
    for (let component = 0; component < needs.components; component++) requests.add(ghost, component, owner, source);
  }, needs.depth);
}

/** Visits the populations that stream into the block's open cells from open cells beyond it, by their direction. */
function forEachArrival(
  grid: Grid,
  velocities: VelocitySet,
  visit: (cell: number, direction: number, owner: number, landing: readonly number[]) => void,
): void {
  const [target, landing] = [[...grid.size], [...grid.size]];
  grid.forEachInHalo((ghost, coordinates) => {
    const origin = grid.wrap(coordinates);
    if (!grid.contains(origin) || !grid.isOpen(grid.index(origin))) return;
    const owner = grid.ownerOf(origin);
    for (const { c, index } of velocities.directions) {
      for (let axis = 0; axis < c.length; axis++) {
        target[axis] = coordinates[axis] + c[axis];
        landing[axis] = origin[axis] + c[axis];
      }
      const cell = ghost + grid.distance(c);
      if (grid.owns(target) && grid.isOpen(cell)) visit(cell, index, owner, landing);
    }
  }, 1);
}

/** The populations that streamed out through a periodic face and belong in an open cell on the other side. */
function crossings(grid: Grid, velocities: VelocitySet, emit: Emit): void {
  if (!grid.periodic.includes(true)) return;
  forEachArrival(grid, velocities, (cell, direction, owner, landing) => {
    if (owner === grid.ranks.rank) emit(grid.index(landing), cell, direction);
  });
}

/** The other half of `crossings`: those that streamed out of other ranks' blocks. */
export function requestArrivals(grid: Grid, velocities: VelocitySet, requests: Requests): void {
  forEachArrival(grid, velocities, (cell, direction, owner, landing) => {
    if (owner !== grid.ranks.rank) requests.add(cell, direction, owner, landing);
  });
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
