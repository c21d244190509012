import { math, Parameter, Reduction } from '../../src/plugin/index.js';
import type { Cell, CellKernel, Context, Field, Scalar } from '../../src/plugin/index.js';
import { along, Level, reciprocal, workField } from './level.js';
import { multigrid } from './multigrid.js';
import { converge, openness } from './poisson.js';
import type { PoissonProblem, PoissonSolver } from './poisson.js';

/** Conjugate gradients, preconditioned by one multigrid cycle (Tatebe 1993). */
export function conjugateGradients(context: Context, problem: PoissonProblem): PoissonSolver {
  const { world, grid } = context;
  const { name, unknown, anchor, mostIterations = 200 } = problem;
  const { open, layout } = openness(context, name);
  const level = new Level(world, name, grid, Boolean(anchor));
  const { residual, correction, scratch: product, matrix } = level;
  const direction = workField(world, `${name} direction`, 'scalar');
  const { setUp, down, up, coarsest, fields } = multigrid(world, level);

  const [cells, sourceSquares, squares, total, leftover, alignment, curvature] = Array.from(
    { length: 7 },
    () => new Reduction(),
  );
  /** The reciprocal of the last iteration's alignment; zero in the first. */
  const memory = new Parameter(0);
  // Without an anchor a constant solves the homogeneous problem, and round-off must not feed it.
  const mean: Scalar = anchor ? 0 : math`${total} / ${cells}`;
  const stage = (role: string, reads: Field[], writes: Field[], kernel: (cell: Cell) => void): CellKernel => ({
    kind: 'cell',
    name: `${name} ${role}`,
    reads,
    writes,
    kernel,
  });
  const setResidual = (cell: Cell, value: Scalar): void => {
    cell.write(residual, value);
    cell.reduce(squares, math`${value}^2`);
  };

  const begin = [
    stage('matrix', [...problem.reads, open], [level.conductance, level.anchor], (cell) => {
      const conductances = grid.size.map((side, axis) =>
        side > 1 ? math`${cell.read(open, along(grid.dimensions, axis, -1))} * ${problem.conductance(cell, axis)}` : 0,
      );
      cell.write(level.conductance, conductances);
      if (anchor) cell.write(level.anchor, anchor(cell));
    }),
    stage('residual', [...problem.reads, ...matrix, unknown], [residual], (cell) => {
      const source = problem.source(cell);
      const value = math`-${source} - ${level.apply(cell, unknown)}`;
      cell.write(residual, value);
      cell.reduce(cells, 1);
      cell.reduce(total, value);
      cell.reduce(sourceSquares, math`${source}^2`);
    }),
    stage('balance', [residual], [residual], (cell) => setResidual(cell, math`${cell.read(residual)} - ${mean}`)),
  ];
  const iteration = [
    ...up,
    stage('alignment', [residual, correction], [], (cell) => {
      cell.reduce(alignment, math`${cell.read(residual)} * ${cell.read(correction)}`);
      cell.reduce(total, cell.read(correction));
    }),
    stage('direction', [correction, direction], [direction], (cell) =>
      cell.write(
        direction,
        math`${cell.read(correction)} - ${mean} + ${alignment} * ${memory} * ${cell.read(direction)}`,
      ),
    ),
    stage('product', [...matrix, direction, residual], [product], (cell) => {
      const value = level.apply(cell, direction);
      cell.write(product, value);
      cell.reduce(total, value);
      cell.reduce(leftover, cell.read(residual));
      cell.reduce(curvature, math`${cell.read(direction)} * ${value}`);
    }),
    stage('descent', [unknown, residual, direction, product], [unknown, residual], (cell) => {
      const length = math`${alignment} * ${reciprocal(curvature)}`;
      cell.add(unknown, math`${length} * ${cell.read(direction)}`);
      const drift = anchor ? 0 : math`(${leftover} - ${length} * ${total}) / ${cells}`;
      setResidual(cell, math`${cell.read(residual)} - ${length} * ${cell.read(product)} - ${drift}`);
    }),
  ];

  return {
    layout,
    access: {
      reads: [...problem.reads, unknown, ...fields],
      writes: [unknown, ...fields],
      tasks: [begin, setUp, down, iteration],
    },
    async solve(host) {
      await host.run(begin);
      let prepared = false;
      const progress = { cells: cells.value, source: sourceSquares.value, residual: () => squares.value };
      return converge(context, problem, mostIterations, progress, async () => {
        if (!prepared) await host.run(setUp).then(() => coarsest.factor(host));
        memory.value = prepared && alignment.value ? 1 / alignment.value : 0;
        prepared = true;
        await host.run(down);
        await coarsest.solve(host);
        await host.run(iteration);
        return 1;
      });
    },
  };
}
