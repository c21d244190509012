import type { Context, Field, Host, Reader, Scalar, System, Task } from '../../src/plugin/index.js';
import { workField } from './level.js';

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
  /** A root mean square of the residual that is small enough whatever the source. */
  readonly negligible?: number;
  readonly mostIterations?: number;
}

export interface Convergence {
  readonly iterations: number;
  /** Its norm, over that of the source. */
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
  };
  solve(host: Host): Promise<Convergence>;
}

/** A field that is 1 in open cells, and 0 in solids and beyond faces that are not periodic. */
export function openness({ world }: Context, name: string): { open: Field<Scalar>; layout: System } {
  const open = workField(world, `${name} openness`, 'scalar');
  const layout: System = {
    name: `${name}-openness`,
    kind: 'cell',
    phase: 'layout',
    after: ['label-cells'],
    writes: [open],
    kernel: (cell) => cell.write(open, 1),
  };
  return { open, layout };
}

/** Sums of squares, as the solver's kernels leave them. */
export interface Progress {
  readonly cells: number;
  readonly source: number;
  /** The present one. */
  residual(): number;
}

/** Repeats `iterate`, which tells how many iterations it made, until the residual is small. Warns if it never is. */
export async function converge(
  context: Context,
  { name, tolerance, negligible = 0 }: PoissonProblem,
  mostIterations: number,
  progress: Progress,
  iterate: () => Promise<number>,
): Promise<Convergence> {
  const reference = progress.source || progress.residual();
  const goal = Math.max(tolerance ** 2 * reference, negligible ** 2 * progress.cells);
  let iterations = 0;
  while (progress.residual() > goal && iterations < mostIterations) iterations += await iterate();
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
