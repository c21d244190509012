import { math, Parameter, Reduction } from '../../src/plugin/index.js';
import type { Context, Scalar } from '../../src/plugin/index.js';
import { reciprocal, workField } from './level.js';
import { multigrid } from './multigrid.js';
import { converge, discretize } from './poisson.js';
import type { PoissonProblem, PoissonSolver } from './poisson.js';

/** Conjugate gradients, preconditioned by one multigrid cycle (Tatebe 1993). */
export function conjugateGradients(context: Context, problem: PoissonProblem): PoissonSolver {
  const { world } = context;
  const { name, unknown, anchor, mostIterations = 200 } = problem;
  const { layout, level, begin, cells, squares, progress } = discretize(context, problem);
  const { residual, correction, scratch: product, matrix } = level;
  const direction = workField(world, `${name} direction`, 'scalar');
  const { setUp, down, up, coarsest, fields } = multigrid(world, level);

  const [total, leftover, alignment, curvature] = Array.from({ length: 4 }, () => new Reduction());
  /** The reciprocal of the last iteration's alignment; zero in the first. */
  const memory = new Parameter(0);
  // Without an anchor a constant solves the homogeneous problem, and round-off must not feed it.
  const mean: Scalar = anchor ? 0 : math`${total} / ${cells}`;

  const iteration = [
    ...up,
    level.kernel('alignment', [residual, correction], [], (cell) => {
      cell.reduce(alignment, math`${cell.read(residual)} * ${cell.read(correction)}`);
      cell.reduce(total, cell.read(correction));
    }),
    level.kernel('direction', [correction, direction], [direction], (cell) =>
      cell.write(
        direction,
        math`${cell.read(correction)} - ${mean} + ${alignment} * ${memory} * ${cell.read(direction)}`,
      ),
    ),
    level.kernel('product', [...matrix, direction, residual], [product], (cell) => {
      const value = level.apply(cell, direction);
      cell.write(product, value);
      cell.reduce(total, value);
      cell.reduce(leftover, cell.read(residual));
      cell.reduce(curvature, math`${cell.read(direction)} * ${value}`);
    }),
    level.kernel('descent', [unknown, residual, direction, product], [unknown, residual], (cell) => {
      const length = math`${alignment} * ${reciprocal(curvature)}`;
      cell.add(unknown, math`${length} * ${cell.read(direction)}`);
      const drift = anchor ? 0 : math`(${leftover} - ${length} * ${total}) / ${cells}`;
      cell.write(residual, math`${cell.read(residual)} - ${length} * ${cell.read(product)} - ${drift}`);
      cell.reduce(squares, math`${cell.read(residual)}^2`);
    }),
  ];

  return {
    layout,
    access: {
      reads: [...problem.reads, unknown, ...fields],
      writes: [unknown, ...fields],
      tasks: [begin, setUp, down, iteration],
      blockwise: true,
    },
    async solve(host) {
      await host.run(begin);
      return converge(context, problem, mostIterations, progress(), async (done) => {
        if (!done) await host.run(setUp).then(() => coarsest.factor(host));
        memory.value = done && alignment.value ? 1 / alignment.value : 0;
        await host.run(down);
        await coarsest.solve(host);
        await host.run(iteration);
      });
    },
  };
}
