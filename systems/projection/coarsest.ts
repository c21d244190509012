import { cellIn, wholeBox } from '../../src/plugin/index.js';
import type { Grid, Host, Numbers } from '../../src/plugin/index.js';
import type { Level } from './level.js';

/** A pivot this small, beside the matrix's trace, is round-off: it belongs to the free constant of a closed region. */
const vanishing = 1e-13;

/** The multiplications in factoring a grid's matrix: its cells, times half the square of the band's width. */
export const factoringCost = (size: readonly number[]): number =>
  (size.reduce((product, side) => product * side) ** 3 / Math.max(...size) ** 2) * 0.5;

/**
 * Solves the coarsest level exactly, as L D Lᵀ in skyline storage. Coarser grids would join neighbouring bubbles,
 * which conduct a thousand times as well as the liquid between them, and each would cost several iterations.
 * Every rank solves all of it.
 */
export class CoarsestSolver {
  /** This rank's cells, and their rows. */
  private readonly own: { cell: number; row: number }[] = [];
  /** The rows before each row along each axis, or −1. */
  private previous: number[][] = [];
  /** The first column of each row, and where that row's column 0 would lie in `entries`. */
  private first!: Int32Array;
  private origins!: Int32Array;
  private entries!: Float64Array;
  private inversePivots!: Float64Array;
  private values!: Float64Array;

  constructor(private readonly level: Level) {}

  async factor(host: Host): Promise<void> {
    if (!this.previous.length) this.number(this.level.grid);
    const { first, origins, entries, inversePivots, values: diagonal } = this;
    const conductances = (await host.read(this.level.conductance)).map((part) =>
      this.collect(part, new Float64Array(first.length)),
    );
    this.collect((await host.read(this.level.anchor))[0], diagonal);
    entries.fill(0);
    this.previous.forEach((others, axis) =>
      others.forEach((other, row) => {
        if (other < 0) return;
        const conductance = conductances[axis][row];
        entries[origins[Math.max(row, other)] + Math.min(row, other)] -= conductance;
        diagonal[row] += conductance;
        diagonal[other] += conductance;
      }),
    );
    const least = vanishing * diagonal.reduce((trace, entry) => trace + entry);
    for (let row = 0; row < first.length; row++) {
      const own = origins[row];
      for (let column = first[row]; column < row; column++) {
        const theirs = origins[column];
        let entry = entries[own + column];
        for (let k = Math.max(first[row], first[column]); k < column; k++)
          entry -= entries[own + k] * entries[theirs + k];
        entries[own + column] = entry;
      }
      let pivot = diagonal[row];
      for (let column = first[row]; column < row; column++)
        pivot -= entries[own + column] * (entries[own + column] *= inversePivots[column]);
      inversePivots[row] = pivot > least ? 1 / pivot : 0;
    }
  }

  async solve(host: Host): Promise<void> {
    const { first, origins, entries, inversePivots, values } = this;
    this.collect((await host.read(this.level.residual))[0], values);
    for (let row = 0; row < first.length; row++) {
      const own = origins[row];
      let value = values[row];
      for (let column = first[row]; column < row; column++) value -= entries[own + column] * values[column];
      values[row] = value;
    }
    for (let row = 0; row < first.length; row++) values[row] *= inversePivots[row];
    for (let row = first.length - 1; row >= 0; row--) {
      const own = origins[row];
      const value = values[row];
      for (let column = first[row]; column < row; column++) values[column] -= entries[own + column] * value;
    }
    const [correction] = await host.write(this.level.correction);
    for (const { cell, row } of this.own) correction[cell] = values[row];
  }

  /** Gives `rows` the values of all ranks' cells. */
  private collect(values: Readonly<Numbers>, rows: Float64Array): Float64Array {
    rows.fill(0);
    for (const { cell, row } of this.own) rows[row] = values[cell];
    this.level.grid.ranks.merge(new Uint8Array(rows.buffer));
    return rows;
  }

  /** The longest axis varies slowest, which keeps the band narrow. */
  private number(grid: Grid): void {
    const { size, periodic, cellCount } = grid;
    const order = [...size.keys()].sort((a, b) => size[a] - size[b]);
    const strides = size.map((_, axis) =>
      order.slice(0, order.indexOf(axis)).reduce((product, each) => product * size[each], 1),
    );
    this.previous = size.map(() => Array(cellCount).fill(-1));
    this.first = new Int32Array(cellCount).map((_, row) => row);
    for (let ordinal = 0; ordinal < cellCount; ordinal++) {
      const coordinates = cellIn(wholeBox(size), ordinal);
      const row = coordinates.reduce((total, value, axis) => total + value * strides[axis], 0);
      if (grid.owns(coordinates)) this.own.push({ cell: grid.index(coordinates), row });
      size.forEach((side, axis) => {
        if (!coordinates[axis] && !(periodic[axis] && side > 1)) return;
        const other = (this.previous[axis][row] = row + (coordinates[axis] ? -1 : side - 1) * strides[axis]);
        const later = Math.max(row, other);
        this.first[later] = Math.min(this.first[later], row, other);
      });
    }
    let length = 0;
    this.origins = this.first.map((column, row) => (length += row - column) - row);
    this.entries = new Float64Array(length);
    this.inversePivots = new Float64Array(cellCount);
    this.values = new Float64Array(cellCount);
  }
}
