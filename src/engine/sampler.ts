import { cellIn, ordinalIn, volumeOf, wholeBox } from './box.js';
import { List } from './domain.js';
import { quote, SystemError } from './errors.js';
import { Field } from './field.js';
import { regroup } from './regroup.js';
import type { Host, Task, View } from './system.js';
import type { World } from './world.js';

/** Views are computed a batch at a time, so that looking at a grid takes no second grid of memory. */
const batchCells = 2 ** 15;
/** The largest grid that every rank is given a whole view of. */
const mostAssembled = 2 ** 25;

type Samples = Float32Array | Float64Array;

/** Computes views in chosen cells. */
export class Sampler {
  private readonly list = new List('samples');
  private readonly cells: Field<number>;
  private readonly positions: Field<readonly number[]>;
  private readonly prepared = new WeakMap<View, { task: Task; values: Field }>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly world: World,
    private readonly host: Host,
  ) {
    this.cells = this.column('cell', 'scalar', 'integer');
    this.positions = this.column('position', 'vector');
  }

  /** Each rank may ask for any cells, and gets them from their owners. */
  sample(view: View, cells?: ArrayLike<number>): Promise<Samples> {
    if (!this.world.grid.split) return this.inTurn(() => this.compute(view, cells));
    return this.inTurn(() => (cells ? this.fetch(view, cells) : this.assemble(view)));
  }

  sampleBlock(view: View): Promise<Samples> {
    return this.inTurn(() => this.compute(view));
  }

  /** Calls share one list, so they take turns. */
  private inTurn(run: () => Promise<Samples>): Promise<Samples> {
    return (this.queue = this.queue.then(run, run));
  }

  private async assemble(view: View): Promise<Samples> {
    const { ranks, blocks, size, cellCount } = this.world.grid;
    if (cellCount > mostAssembled)
      throw new SystemError(
        `A probe or a system samples ${quote(view.name)} in all ${cellCount} cells, too many for each rank to hold. ` +
          'Remove it, or let it use host.sampleBlock.',
      );
    const { components } = this.prepare(view).values;
    const values = await this.compute(view);
    return regroup(
      ranks,
      values,
      components,
      (rank) => blocks[rank],
      () => wholeBox(size),
    );
  }

  private async fetch(view: View, cells: ArrayLike<number>): Promise<Samples> {
    const { grid } = this.world;
    const whole = wholeBox(grid.size);
    const wanted: number[][] = [];
    const owners = Int32Array.from(cells, (cell) => {
      const coordinates = grid.wrap(grid.coordinatesOf(cell));
      if (!grid.contains(coordinates))
        throw new SystemError(`On several ranks, ${quote(view.name)} cannot be sampled beyond the domain's faces.`);
      const owner = grid.ownerOf(coordinates);
      (wanted[owner] ??= []).push(ordinalIn(whole, coordinates));
      return owner;
    });
    const asked = grid.ranks.deliver(wanted.map((ordinals) => Float64Array.from(ordinals)));
    const indices = asked.flatMap((ordinals = new Float64Array()) =>
      Array.from(ordinals, (ordinal) => grid.index(cellIn(whole, ordinal))),
    );
    const values = await this.compute(view, indices);
    const { components } = this.prepare(view).values;
    let sent = 0;
    const answers = grid.ranks.deliver(
      asked.map((ordinals) => ordinals && values.subarray(sent, (sent += ordinals.length * components))),
    );
    const result = this.array(cells.length * components);
    const taken = new Int32Array(grid.ranks.count);
    for (let at = 0; at < result.length; at++) {
      const owner = owners[Math.floor(at / components)];
      result[at] = answers[owner]![taken[owner]++];
    }
    return result;
  }

  private array(length: number): Samples {
    return new (this.world.precision === 'f32' ? Float32Array : Float64Array)(length);
  }

  private column<Kind extends Field>(name: string, shape: 'scalar' | 'vector', type?: 'integer'): Kind {
    return new Field({ name, shape, type, lifetime: 'derived' }, this.list, this.world.grid.dimensions) as Kind;
  }

  private prepare(view: View): { task: Task; values: Field } {
    if (!this.prepared.has(view)) {
      const { world, cells, positions } = this;
      const values = this.column(view.name, view.shape);
      const task: Task = [
        {
          kind: 'list',
          name: view.name,
          over: this.list,
          blockwise: true,
          reads: [cells, positions, ...world.fields],
          writes: [values],
          kernel: (row) => row.write(values, view.value(row.cell(world.grid, row.read(cells), row.read(positions)))),
        },
      ];
      this.prepared.set(view, { task, values });
    }
    return this.prepared.get(view)!;
  }

  /** In this rank's cells. */
  private async compute(view: View, chosen?: ArrayLike<number>): Promise<Samples> {
    const { host } = this;
    const { grid } = this.world;
    const { task, values } = this.prepare(view);
    const { block } = grid;
    const total = chosen?.length ?? volumeOf(block);
    const { components } = values;
    const result = this.array(total * components);
    const cursor = [...block.first];
    // A rank with no cell to sample still has its part in filling the halos.
    for (let first = 0; first < Math.max(total, 1); first += batchCells) {
      const count = Math.min(batchCells, total - first);
      await host.resize(this.list, count);
      const [[cells], positions] = [await host.write(this.cells), await host.write(this.positions)];
      for (let row = 0; row < count; row++) {
        const coordinates = chosen ? grid.coordinatesOf(chosen[first + row]) : cursor;
        cells[row] = grid.index(coordinates);
        for (let axis = 0; axis < cursor.length; axis++) positions[axis][row] = coordinates[axis] + 0.5;
        for (let axis = 0; axis < cursor.length && ++cursor[axis] === block.first[axis] + block.size[axis]; axis++)
          cursor[axis] = block.first[axis];
      }
      await host.run(task);
      (await host.read(values)).forEach((array, component) => {
        for (let row = 0; row < count; row++) {
          result[(first + row) * components + component] = grid.isOpen(cells[row]) ? array[row] : (view.closed ?? 0);
        }
      });
    }
    return result;
  }
}
