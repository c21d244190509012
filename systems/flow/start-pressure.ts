import { haloFiller, range } from '../../src/plugin/index.js';
import type { Box, Grid, Numbers } from '../../src/plugin/index.js';
import { linkedAxes } from '../host/grids.js';

// The one Poisson equation of a smooth start. The solver in systems/projection is made of kernels, whose fields would
// keep their memory for the whole run. This one runs on the host, in arrays that the caller lends. Every sum has a
// fixed order or none, so the result has the same bits on any number of ranks.

/** Cells times iterations: what keeps the solve to about a second. Even the largest grid gets `leastIterations`. */
const workLimit = 2e7;
const [leastIterations, mostIterations] = [4, 200];

const around = (values: Numbers, cell: number, up: number, back: number): number =>
  values[cell - 1] +
  values[cell + 1] +
  values[cell - up] +
  values[cell + up] +
  (back ? values[cell - back] + values[cell + back] : 0);

/** A cell's code holds its links to open neighbours, and above them its faces with a given pressure. */
const heldUnit = 8;
const diagonals = Float64Array.from(range(64), (code) => (code % heldUnit) + 2 * Math.floor(code / heldUnit));
const inverses = diagonals.map((diagonal) => diagonal && 1 / diagonal);
const openBit = 64;

/** Where a row starts, its colour, and the coarse cell that it starts in, which it may share with the cell before. */
interface Row {
  readonly start: number;
  readonly parity: number;
  readonly parent: number;
  readonly odd: number;
}

function rowsOf(grid: Grid, box: Box, coarse: Grid): Row[] {
  const rows: Row[] = [];
  grid.forEachRun((start, coordinates) => {
    const parent = coarse.index(coordinates.map((value) => value >> 1));
    rows.push({ start, parent, parity: coordinates.reduce((a, b) => a + b) % 2, odd: coordinates[0] % 2 });
  }, box);
  return rows;
}

/** Minus the Laplacian on one grid. Closed cells hold zero, so only the diagonal needs to know of them. */
class Level {
  private readonly wrap: (values: Numbers | Uint8Array) => void;
  private readonly rows: Row[];
  /** The cells that make up this rank's coarse ones. The last may be another rank's, which takes a deeper halo. */
  private readonly parts: { rows: Row[]; width: number };
  private readonly coarse?: { level: Level; solution: Numbers; source: Numbers; factor: number };

  /** `codes` come with `openBit` and the held faces; the links are counted here. */
  constructor(
    private readonly grid: Grid,
    private readonly codes: Uint8Array,
    create: (length: number) => Numbers,
  ) {
    this.wrap = haloFiller(grid, grid.split ? 2 : 1);
    const axes = linkedAxes(grid);
    const next = grid.halved('coarse');
    next.layOut(1);
    const first = next.block.first.map((value) => 2 * value);
    const size = next.block.size.map((side, axis) => Math.max(0, Math.min(2 * side, grid.size[axis] - first[axis])));
    this.rows = rowsOf(grid, grid.block, next);
    this.parts = { rows: grid.split ? rowsOf(grid, { first, size }, next) : this.rows, width: size[0] };
    const nextCodes = new Uint8Array(next.length);
    const [across, up, back] = range(3).map((axis) => (axes.includes(axis) ? grid.strides[axis] : 0));
    const links = (cell: number, stride: number): number =>
      stride && ((codes[cell - stride] & openBit) + (codes[cell + stride] & openBit)) / openBit;
    this.wrap(codes);
    for (const { start, parent } of this.parts.rows) {
      for (let x = 0; x < size[0]; x++)
        nextCodes[parent + (x >> 1)] = Math.max(nextCodes[parent + (x >> 1)], codes[start + x]);
    }
    grid.forEachRun((start, _, width) => {
      for (let cell = start; cell < start + width; cell++)
        if (codes[cell]) codes[cell] += links(cell, across) + links(cell, up) + links(cell, back);
    });
    for (let cell = 0; cell < codes.length; cell++) codes[cell] &= ~openBit;
    this.wrap(codes);
    if (!axes.length) return;
    const [solution, source] = [create(next.length), create(next.length)];
    this.coarse = { level: new Level(next, nextCodes, create), solution, source, factor: 4 / 2 ** axes.length };
  }

  dot(a: Numbers, b: Numbers): number {
    return this.grid.ranks.sum(a, { starts: this.rows.map(({ start }) => start), width: this.grid.block.size[0] }, b);
  }

  /** Sets `result` to the operator times `values`. */
  apply(values: Numbers, result: Numbers): void {
    const { codes } = this;
    const [[width], [, up, back = 0]] = [this.grid.block.size, this.grid.strides];
    this.wrap(values);
    for (const { start } of this.rows) {
      for (let cell = start; cell < start + width; cell++)
        result[cell] = codes[cell] ? diagonals[codes[cell]] * values[cell] - around(values, cell, up, back) : 0;
    }
  }

  /** One symmetric V-cycle from zero, with red and black Gauss–Seidel sweeps. */
  cycle(source: Numbers, solution: Numbers): void {
    solution.fill(0);
    this.begin(source, solution);
    this.relax(source, solution, 1);
    if (!this.coarse) return;
    this.restrict(source, solution, this.coarse.source, this.coarse.factor);
    this.coarse.level.cycle(this.coarse.source, this.coarse.solution);
    this.coarse.level.wrap(this.coarse.solution);
    this.prolong(this.coarse.solution, solution);
    this.relax(source, solution, 1);
    this.relax(source, solution, 0);
  }

  /** The first sweep, whose neighbours are all zero. */
  private begin(source: Numbers, solution: Numbers): void {
    const { codes } = this;
    const [width] = this.grid.block.size;
    for (const { start, parity } of this.rows) {
      for (let cell = start + parity; cell < start + width; cell += 2)
        solution[cell] = inverses[codes[cell]] * source[cell];
    }
  }

  private relax(source: Numbers, solution: Numbers, color: number): void {
    const { codes } = this;
    const [[width], [, up, back = 0]] = [this.grid.block.size, this.grid.strides];
    this.wrap(solution);
    for (const { start, parity } of this.rows) {
      for (let cell = start + (parity ^ color); cell < start + width; cell += 2)
        solution[cell] = inverses[codes[cell]] * (source[cell] + around(solution, cell, up, back));
    }
  }

  private restrict(source: Numbers, solution: Numbers, coarse: Numbers, factor: number): void {
    const { codes } = this;
    const [{ rows, width }, [, up, back = 0]] = [this.parts, this.grid.strides];
    this.wrap(solution);
    if (this.grid.split) this.wrap(source);
    coarse.fill(0);
    for (const { start, parent } of rows) {
      for (let x = 0, cell = start; x < width; x++, cell++) {
        if (!codes[cell]) continue;
        const residual = source[cell] + around(solution, cell, up, back) - diagonals[codes[cell]] * solution[cell];
        coarse[parent + (x >> 1)] += factor * residual;
      }
    }
  }

  private prolong(coarse: Numbers, solution: Numbers): void {
    const { codes } = this;
    const [width] = this.grid.block.size;
    for (const { start, parent, odd } of this.rows) {
      for (let x = 0; x < width; x++) if (codes[start + x]) solution[start + x] += coarse[parent + ((x + odd) >> 1)];
    }
  }
}

function combine(target: Numbers, kept: number, added: number, other: Numbers): void {
  for (let cell = 0; cell < target.length; cell++) target[cell] = kept * target[cell] + added * other[cell];
}

export interface PoissonProblem {
  readonly grid: Grid;
  /** Zero outside the open cells. It is used up. */
  readonly source: Numbers;
  /** An open cell once for each face on which the solution is given; the source holds twice that value. Nothing flows through other closed faces. */
  readonly held: readonly number[];
}

/**
 * Solves −∇²p = source by conjugate gradients with a multigrid preconditioner, in which a coarse cell is open if any
 * of its parts is. Each iteration lowers the error's energy, so a solve that the work limit cuts short still helps.
 */
export function solvePoisson({ grid, source, held }: PoissonProblem, solution: Numbers, work: Numbers[]): void {
  const [direction, scratch] = work;
  solution.fill(0);
  if (!grid.ranks.any(source.some(Boolean))) return;
  const single = source instanceof Float32Array;
  const codes = new Uint8Array(grid.length);
  grid.forEachRun((row, _, width) => {
    for (let cell = row; cell < row + width; cell++) if (grid.isOpen(cell)) codes[cell] = openBit;
  });
  for (const cell of held) codes[cell] += heldUnit;
  const level = new Level(grid, codes, (length) => new (single ? Float32Array : Float64Array)(length));
  const iterations = Math.min(mostIterations, Math.max(leastIterations, Math.floor(workLimit / grid.cellCount)));
  let [previous, goal] = [Infinity, 0];
  direction.fill(0);
  for (let iteration = 0; iteration < iterations; iteration++) {
    level.cycle(source, scratch);
    const energy = level.dot(source, scratch);
    goal ||= energy * (single ? 1e-5 : 1e-10) ** 2;
    if (!(energy > goal)) return;
    combine(direction, energy / previous, 1, scratch);
    level.apply(direction, scratch);
    const step = energy / level.dot(direction, scratch);
    if (!(step > 0 && step < Infinity)) return;
    combine(solution, 1, step, direction);
    combine(source, 1, -step, scratch);
    previous = energy;
  }
}
