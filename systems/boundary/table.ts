import type { Context, Expression, Field, List, Numbers, Row, System, Vector } from '../../src/plugin/index.js';

/** `integer` and `real` are one number; a count is that many of them. */
type Column = 'integer' | 'real' | { readonly integers: number } | { readonly reals: number };
type Entry<Columns, One> = { readonly [Name in keyof Columns]: Columns[Name] extends string ? One : readonly One[] };

const blockRows = 4096;

const isWhole = (column: Column): boolean =>
  column === 'integer' || (typeof column === 'object' && 'integers' in column);
const widthOf = (column: Column): number => (typeof column === 'string' ? 1 : Object.values(column)[0]);

/**
 * A list whose rows the host works out once, when the cells have been labelled, for kernels to read.
 * Each rank finds the rows of its own cells.
 */
export class Table<const Columns extends Record<string, Column>> {
  readonly list: List;
  readonly fields: readonly Field<Vector>[];
  /** Fills the list. */
  readonly layout: System;

  constructor(
    { world }: Context,
    name: string,
    columns: Columns,
    find: (add: (entry: Entry<Columns, number>) => void) => void,
  ) {
    this.list = world.createList(name);
    this.list.divided = true;
    this.columns = Object.entries(columns);
    this.fields = this.columns.map(([key, column]) =>
      world.field(
        { name: key, shape: widthOf(column), type: isWhole(column) ? 'integer' : 'real', lifetime: 'derived' },
        this.list,
      ),
    );
    this.layout = {
      name: `find.${name}`,
      kind: 'host',
      phase: 'layout',
      after: ['label-cells'],
      writes: this.fields,
      run: async (host) => {
        const Reals = world.precision === 'f32' ? Float32Array : Float64Array;
        // Typed blocks, as a growing array would leave several times its size behind as garbage.
        const blocks: Numbers[][] = [];
        let count = 0;
        find((entry) => {
          const row = count++ % blockRows;
          if (!row)
            blocks.push(
              this.fields.map(
                ({ type, components }) => new (type === 'real' ? Reals : Int32Array)(blockRows * components),
              ),
            );
          blocks.at(-1)!.forEach((block, column) => {
            const value = entry[this.columns[column][0]] as number | readonly number[];
            if (typeof value === 'number') block[row] = value;
            else for (let part = 0; part < value.length; part++) block[part * blockRows + row] = value[part];
          });
        });
        await host.resize(this.list, count);
        for (const [column, field] of this.fields.entries()) {
          (await host.write(field)).forEach((array, part) => {
            for (const [number, block] of blocks.entries()) {
              const rows = Math.min(blockRows, count - number * blockRows);
              array.set(block[column].subarray(part * blockRows, part * blockRows + rows), number * blockRows);
            }
          });
        }
      },
    };
  }

  private readonly columns: readonly [string, Column][];

  read(row: Row): Entry<Columns, Expression> {
    const values = this.columns.map(([key, column], index) => [
      key,
      typeof column === 'string' ? row.read(this.fields[index])[0] : row.read(this.fields[index]),
    ]);
    return Object.fromEntries(values) as Entry<Columns, Expression>;
  }
}
