import { math, select, velocitySets } from '../../src/plugin/index.js';
import type { CellKernel, Context, Reader, Scalar } from '../../src/plugin/index.js';
import { workField } from './level.js';
import { converge, discretize } from './poisson.js';
import type { PoissonProblem, PoissonSolver } from './poisson.js';

/**
 * Diffusion to a steady state, by a lattice Boltzmann scheme with τ = β + ½ (Yoshino, Nakamura and Takeuchi, Eqs. 15–17).
 * It finds the change to the first guess. `conductance` is β in a cell, and a bound on it.
 */
export function latticeIteration(
  context: Context,
  problem: PoissonProblem,
  conductance: { at(cell: Reader): Scalar; readonly greatest: number },
): PoissonSolver {
  const { world, grid } = context;
  const { name, unknown, mostIterations = 1e6 } = problem;
  const set = grid.dimensions === 2 ? velocitySets.D2Q9 : velocitySets.D3Q15;
  const { layout, open, level, begin, progress, squares } = discretize(context, problem);
  const { residual, correction, anchor } = level;
  /** After collision. */
  const populations = world.field({
    name: `${name} populations`,
    shape: set.size,
    lifetime: 'derived',
    outside: 'kept',
  });
  const rate = workField(world, `${name} rate`, 'scalar');
  const unit = 1 / (3 * conductance.greatest);

  const clear: CellKernel = {
    name: `${name} clearing`,
    kind: 'cell',
    reads: problem.reads,
    writes: [populations, correction, rate],
    kernel(cell) {
      cell.write(
        populations,
        set.map(() => 0),
      );
      cell.write(correction, 0);
      cell.write(rate, math`1 / (${3 * unit} * ${conductance.at(cell)} + 0.5)`);
    },
  };
  const relax: CellKernel = {
    name: `${name} relaxation`,
    kind: 'cell',
    reads: [populations, open, residual, anchor, rate],
    writes: [populations, correction],
    kernel(cell) {
      const arrived = set.map(({ index, opposite }) => {
        const { c: behind } = set.directions[opposite];
        return select(cell.read(open, behind), cell.read(populations, behind)[index], cell.read(populations)[opposite]);
      });
      const value = set.zerothMoment(arrived);
      const source = math`${unit} * (${cell.read(residual)} - ${level.anchored ? cell.read(anchor) : 0} * ${value})`;
      // The change in one iteration is the scheme's own residual.
      cell.reduce(
        squares,
        math`((${value} + ${source} - ${set.zerothMoment(cell.read(populations))}) * ${1 / unit})^2`,
      );
      cell.write(correction, value);
      cell.write(
        populations,
        set.map(
          ({ w, index }) =>
            math`${arrived[index]} - ${cell.read(rate)} * (${arrived[index]} - ${w} * ${value}) + ${w} * ${source}`,
        ),
      );
    },
  };
  const finish: CellKernel = {
    name: `${name} update`,
    kind: 'cell',
    reads: [correction, unknown],
    writes: [unknown],
    kernel: (cell) => cell.add(unknown, cell.read(correction)),
  };
  const tasks = [[...begin, clear], [relax], [finish]];
  return {
    layout,
    access: { reads: [...problem.reads, unknown], writes: [unknown], tasks },
    async solve(host) {
      await host.run(tasks[0]);
      const outcome = await converge(context, problem, mostIterations, progress(), () => host.run(tasks[1]));
      await host.run(tasks[2]);
      return outcome;
    },
  };
}
