import { List } from './domain.js';
import { Field } from './field.js';
import type { Host, Task, View } from './system.js';
import type { World } from './world.js';

/** Views are computed a batch at a time, so that looking at a grid takes no second grid of memory. */
const batchCells = 2 ** 15;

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

  sample(view: View, cells?: ArrayLike<number>): Promise<Float32Array | Float64Array> {
    // Calls share one list, so they take turns.
    const run = (): Promise<Float32Array | Float64Array> => this.compute(view, cells);
    return (this.queue = this.queue.then(run, run));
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
          reads: [cells, positions, ...world.fields],
          writes: [values],
          kernel: (row) => row.write(values, view.value(row.cell(world.grid, row.read(cells), row.read(positions)))),
        },
      ];
      this.prepared.set(view, { task, values });
    }
    return this.prepared.get(view)!;
  }

  private async compute(view: View, chosen?: ArrayLike<number>): Promise<Float32Array | Float64Array> {
    const { host } = this;
    const { grid, precision } = this.world;
    const { task, values } = this.prepare(view);
    const total = chosen?.length ?? grid.cellCount;
    const { components } = values;
    const result = new (precision === 'f32' ? Float32Array : Float64Array)(total * components);
    const cursor = grid.size.map(() => 0);
    for (let first = 0; first < total; first += batchCells) {
      const count = Math.min(batchCells, total - first);
      await host.resize(this.list, count);
      const [[cells], positions] = [await host.write(this.cells), await host.write(this.positions)];
      for (let row = 0; row < count; row++) {
        const coordinates = chosen ? grid.coordinatesOf(chosen[first + row]) : cursor;
        cells[row] = grid.index(coordinates);
        for (let axis = 0; axis < cursor.length; axis++) positions[axis][row] = coordinates[axis] + 0.5;
        for (let axis = 0; axis < cursor.length && ++cursor[axis] === grid.size[axis]; axis++) cursor[axis] = 0;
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
