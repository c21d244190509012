import { math, Reduction } from '../../src/plugin/index.js';
import type { CellKernel, Context, Field, Host, Reader, Scalar, System, Task } from '../../src/plugin/index.js';
import { along, Level } from './level.js';
import { openness } from './openness.js';

/** ∇·(β ∇p) − anchor p = source, on the open cells of the main lattice. Nothing flows through walls. */
export interface PoissonProblem {
  /** Names the solver's fields, grids and systems. */
  readonly name: string;
  /** p. What it holds is the first guess. Without an anchor, its mean is kept. */
  readonly unknown: Field<Scalar>;
  /** What the three functions below read. */
  readonly reads: readonly Field[];
  /** β on the face between a cell and the one before it along an axis. */
  conductance(cell: Reader, axis: number): Scalar;
  /** For a face at a fixed value P: 2β here, and −2βP in the source. Give it only if some cell has such a face. */
  anchor?(cell: Reader): Scalar;
  source(cell: Reader): Scalar;
  /** The residual's norm to reach, over that of the source. */
  readonly tolerance: number;
  /** With `guess`, the tolerance is over the first guess's residual instead. */
  readonly relativeTo?: 'source' | 'guess';
  /** A root mean square of the residual that is small enough whatever the source. */
  readonly negligible?: number;
  readonly mostIterations?: number;
}

export interface Convergence {
  readonly iterations: number;
  /** Its norm, measured like the tolerance. */
  readonly residual: number;
  readonly converged: boolean;
}

/** Spread `access` into the host system that calls `solve`, and add `layout` to the scene. */
export interface PoissonSolver {
  readonly layout: System;
  readonly access: {
    readonly reads: readonly Field[];
    readonly writes: readonly Field[];
    readonly tasks: readonly Task[];
    readonly blockwise?: boolean;
  };
  solve(host: Host): Promise<Convergence>;
}

/** Sums of squares, as the solver's kernels leave them. */
export interface Progress {
  readonly cells: number;
  readonly source: number;
  /** The present one. */
  residual(): number;
}

export interface Discretized {
  readonly layout: System;
  readonly open: Field<Scalar>;
  readonly level: Level;
  /** Builds the matrix, and the residual of the first guess. */
  readonly begin: readonly CellKernel[];
  readonly cells: Reduction;
  /** Of the residual. A solver keeps it up to date. */
  readonly squares: Reduction;
  /** Call it after `begin`. */
  progress(): Progress;
}

/** The problem as A p = b on the main lattice. */
export function discretize(context: Context, problem: PoissonProblem): Discretized {
  const { world, grid } = context;
  const { name, unknown, anchor } = problem;
  const { open, layout } = openness(context, name);
  const level = new Level(world, name, grid, Boolean(anchor));
  const { residual, matrix } = level;
  const [cells, sourceSquares, squares, total] = Array.from({ length: 4 }, () => new Reduction());
  const begin = [
    level.kernel('matrix', [...problem.reads, open], [level.conductance, level.anchor], (cell) => {
      const conductances = grid.size.map((side, axis) =>
        side > 1 ? math`${cell.read(open, along(grid.dimensions, axis, -1))} * ${problem.conductance(cell, axis)}` : 0,
      );
      cell.write(level.conductance, conductances);
      if (anchor) cell.write(level.anchor, anchor(cell));
    }),
    level.kernel('residual', [...problem.reads, ...matrix, unknown], [residual], (cell) => {
      const source = problem.source(cell);
      const value = math`-${source} - ${level.apply(cell, unknown)}`;
      cell.write(residual, value);
      cell.reduce(cells, 1);
      cell.reduce(total, value);
      cell.reduce(sourceSquares, math`${source}^2`);
    }),
    // Without an anchor, only a source whose sum is zero has a solution.
    level.kernel('balance', [residual], [residual], (cell) => {
      cell.add(residual, anchor ? 0 : math`-${total} / ${cells}`);
      cell.reduce(squares, math`${cell.read(residual)}^2`);
    }),
  ];
  const progress = (): Progress => ({ cells: cells.value, source: sourceSquares.value, residual: () => squares.value });
  return { layout, open, level, begin, cells, squares, progress };
}

/** Repeats `iterate` until the residual is small. Warns if it never is. */
export async function converge(
  context: Context,
  { name, tolerance, relativeTo, negligible = 0 }: PoissonProblem,
  mostIterations: number,
  progress: Progress,
  iterate: (done: number) => Promise<void>,
): Promise<Convergence> {
  const reference = (relativeTo !== 'guess' && progress.source) || progress.residual();
  const goal = Math.max(tolerance ** 2 * reference, negligible ** 2 * progress.cells);
  let iterations = 0;
  while (progress.residual() > goal && iterations < mostIterations) await iterate(iterations++);
  const converged = progress.residual() <= goal;
  if (!converged) {
    context.warn(
      undefined,
      `the ${name} solve did not converge to ${tolerance} in ${mostIterations} iterations, so the flow is not free of ` +
        'divergence. Check that whatever flows in can flow out, or allow more iterations or a looser tolerance.',
    );
  }
  return { iterations, residual: reference && Math.sqrt(progress.residual() / reference), converged };
}
