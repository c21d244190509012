import type { Context, Expression, Field, List, Row, System, Vector } from '../../src/plugin/index.js';

/** `integer` and `real` are one number; a count is that many of them. */
type Column = 'integer' | 'real' | { readonly integers: number } | { readonly reals: number };
type Entry<Columns, One> = { readonly [Name in keyof Columns]: Columns[Name] extends string ? One : readonly One[] };

const isWhole = (column: Column): boolean =>
  column === 'integer' || (typeof column === 'object' && 'integers' in column);
const widthOf = (column: Column): number => (typeof column === 'string' ? 1 : Object.values(column)[0]);

/** A list whose rows the host works out once, when the cells have been labelled, for kernels to read. */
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
        const values = this.columns.map((): number[] => []);
        let count = 0;
        find((entry) => {
          this.columns.forEach(([key], column) =>
            values[column].push(...(typeof entry[key] === 'number' ? [entry[key]] : (entry[key] as number[]))),
          );
          count++;
        });
        await host.resize(this.list, count);
        for (const [column, field] of this.fields.entries()) {
          (await host.write(field)).forEach((array, component) => {
            for (let row = 0; row < count; row++) array[row] = values[column][row * field.components + component];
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
