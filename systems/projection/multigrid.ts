import { and, less, math, Parameter, plus, range, scale, select, sum } from '../../src/plugin/index.js';
import type { Cell, CellKernel, Field, Scalar, World } from '../../src/plugin/index.js';
import { CoarsestSolver, factoringCost } from './coarsest.js';
import { Level, reciprocal } from './level.js';

// Cells merge two by two along each axis, until few enough are left to solve for directly. Sizes and weights are parameters, so all levels run the
// same compiled code. Every step is symmetric, as conjugate gradients require.

const smoothingSweeps = 3;

/** What factoring the coarsest level may cost, in multiplications for each cell of the finest. */
const factoringBudget = (dimensions: number): number => 4 ** dimensions;

/** Jacobi weights whose product is the Chebyshev polynomial that damps the waves too short for the next level. */
function smoothingWeights(dimensions: number): Parameter[] {
  const [middle, halfWidth] = [1 + 0.5 / dimensions, 1 - 0.5 / dimensions];
  return range(smoothingSweeps).map(
    (root) => new Parameter(1 / (middle + halfWidth * Math.cos((Math.PI * (root + 0.5)) / smoothingSweeps))),
  );
}

/** The cells of the finer grid that make up a cell: where each lies in it, its index, and whether it exists. */
function childrenOf(cell: Cell, { grid }: Level): { corner: number[]; index: Scalar; exists: Scalar }[] {
  const first = cell.position.map((center) => math`2 * ${center} - 1`);
  const sides = grid.size.map((side) => new Parameter(side));
  return range(2 ** grid.dimensions).map((bits) => {
    const corner = first.map((_, axis) => (bits >> axis) & 1);
    const inside = plus(first, corner).map((coordinate, axis): Scalar => less(coordinate, sides[axis]));
    return { corner, index: sum([grid.indexAt(first), grid.step(corner)]), exists: inside.reduce(and) };
  });
}

/** Faces side by side add up; twice the distance halves them. */
function coarsen(fine: Level, coarse: Level): CellKernel {
  return coarse.transfer('matrix', fine.matrix, [coarse.conductance, coarse.anchor], (cell) => {
    const children = childrenOf(cell, fine);
    const total = (chosen: typeof children, value: (index: Scalar) => Scalar): Scalar =>
      sum(chosen.map(({ index, exists }) => select(exists, value(index), 0)));
    const conductances = coarse.grid.size.map((side, axis) => {
      const onFace = children.filter(({ corner }) => !corner[axis]);
      // A single cell across a periodic axis would only be joined to itself.
      return math`${new Parameter(side > 1 ? 0.5 : 0)} * ${total(onFace, (index) => cell.gather(fine.conductance, index)[axis])}`;
    });
    cell.write(coarse.conductance, conductances);
    if (fine.anchored)
      cell.write(coarse.anchor, math`0.5 * ${total(children, (index) => cell.gather(fine.anchor, index))}`);
  });
}

function invertDiagonal(level: Level): CellKernel {
  return level.kernel('diagonal', [level.conductance, level.anchor], [level.inverseDiagonal], (cell) =>
    cell.write(level.inverseDiagonal, reciprocal(level.diagonal(cell))),
  );
}

/** The part of a V-cycle on one level: before the coarser level's turn, and after it. */
function visit(level: Level, coarse: Level, weights: readonly Parameter[]): Record<'down' | 'up', CellKernel[]> {
  const { residual, correction, scratch, inverseDiagonal, matrix } = level;
  const defect = (cell: Cell): Scalar => math`${cell.read(residual)} - ${level.apply(cell, correction)}`;
  const guess = (weight: Scalar): CellKernel =>
    level.kernel('guess', [residual, inverseDiagonal], [correction], (cell) =>
      cell.write(correction, math`${weight} * ${cell.read(inverseDiagonal)} * ${cell.read(residual)}`),
    );
  const smooth = (weight: Scalar): CellKernel =>
    level.kernel('smoothing', [...matrix, residual, correction], [correction], (cell) =>
      cell.write(
        correction,
        math`${cell.read(correction)} + ${weight} * ${cell.read(inverseDiagonal)} * ${defect(cell)}`,
      ),
    );
  const down = [
    guess(weights[0]),
    ...weights.slice(1).map(smooth),
    level.kernel('defect', [...matrix, residual, correction], [scratch], (cell) => cell.write(scratch, defect(cell))),
    coarse.transfer('restriction', [scratch], [coarse.residual], (cell) => {
      // On one rank the ghost cells of `scratch` are never filled, so a child that does not exist gives zero anyway.
      const parts = childrenOf(cell, level).map(({ index, exists }) =>
        select(level.grid.split ? exists : 1, cell.gather(scratch, index), 0),
      );
      cell.write(coarse.residual, sum(parts));
    }),
  ];
  const up = [
    level.transfer('prolongation', [correction, coarse.correction], [correction], (cell) =>
      cell.add(correction, cell.gather(coarse.correction, coarse.grid.indexAt(scale(0.5, cell.position)))),
    ),
    ...weights.toReversed().map(smooth),
  ];
  return { down, up };
}

export interface Multigrid {
  /** Derives the coarse matrices from the finest level's conductances and anchors. `coarsest.factor` follows. */
  readonly setUp: readonly CellKernel[];
  /** A V-cycle, from the finest level's residual to its correction, is `down`, `coarsest.solve` and `up`. */
  readonly down: readonly CellKernel[];
  readonly up: readonly CellKernel[];
  readonly coarsest: CoarsestSolver;
  /** What `coarsest` reads and writes. */
  readonly fields: readonly Field[];
}

export function multigrid(world: World, finest: Level): Multigrid {
  const levels = [finest];
  let { grid } = finest;
  do {
    const name = `${finest.name} level ${levels.length}`;
    grid = world.createCoarserGrid(name, grid);
    levels.push(new Level(world, name, grid, finest.anchored));
  } while (factoringCost(grid.size) > factoringBudget(grid.dimensions) * finest.grid.cellCount);
  const weights = smoothingWeights(grid.dimensions);
  const pairs = levels.slice(1).map((coarse, depth) => [levels[depth], coarse] as const);
  const visits = pairs.map(([fine, coarse]) => visit(fine, coarse, weights));
  const last = levels.at(-1)!;
  return {
    setUp: pairs.flatMap(([fine, coarse]) => [invertDiagonal(fine), coarsen(fine, coarse)]),
    down: visits.flatMap(({ down }) => down),
    up: visits.toReversed().flatMap(({ up }) => up),
    coarsest: new CoarsestSolver(last),
    fields: [...last.matrix, last.residual, last.correction],
  };
}
