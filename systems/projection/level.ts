import { add, defineField, less, math, multiply, range, select, subtract, sum } from '../../src/plugin/index.js';
import type {
  Cell,
  CellKernel,
  Expression,
  Field,
  Grid,
  Offset,
  Reader,
  Scalar,
  Vector,
  World,
} from '../../src/plugin/index.js';

/** The offset of `steps` cells along one axis. */
export const along = (dimensions: number, axis: number, steps = 1): Offset =>
  range(dimensions).map((each) => (each === axis ? steps : 0));

/** Zero where the value is not positive, as in a cell that nothing flows into. */
export const reciprocal = (value: Scalar): Expression => select(less(0, value), math`1 / ${value}`, 0);

/** A field that is zero in solids and beyond the faces, unless a system writes there. */
export function workField<Shape extends 'scalar' | 'vector'>(
  world: World,
  name: string,
  shape: Shape,
  grid?: Grid,
): Field<Shape extends 'scalar' ? Scalar : Vector> {
  return world.field(defineField({ name, shape, lifetime: 'derived', outside: 'kept' }), grid);
}

/** The matrix A = anchor − ∇·β∇ on one grid, with the vectors that a multigrid cycle needs there. */
export class Level {
  /** β on each cell's lower faces. */
  readonly conductance: Field<Vector>;
  readonly anchor: Field<Scalar>;
  readonly inverseDiagonal: Field<Scalar>;
  readonly residual: Field<Scalar>;
  readonly correction: Field<Scalar>;
  readonly scratch: Field<Scalar>;

  constructor(
    world: World,
    readonly name: string,
    readonly grid: Grid,
    readonly anchored: boolean,
  ) {
    const scalar = (role: string): Field<Scalar> => workField(world, `${name} ${role}`, 'scalar', grid);
    this.conductance = workField(world, `${name} conductance`, 'vector', grid);
    this.anchor = scalar('anchor');
    this.inverseDiagonal = scalar('inverse diagonal');
    this.residual = scalar('residual');
    this.correction = scalar('correction');
    this.scratch = scalar('scratch');
  }

  get matrix(): Field[] {
    return [this.conductance, this.anchor, this.inverseDiagonal];
  }

  kernel(role: string, reads: readonly Field[], writes: readonly Field[], kernel: (cell: Cell) => void): CellKernel {
    return { kind: 'cell', name: `${this.name} ${role}`, over: this.grid, reads, writes, kernel };
  }

  /** A kernel that gathers from the next level. A cell's parent or last child may lie just beyond a rank's block. */
  transfer(...parts: Parameters<Level['kernel']>): CellKernel {
    return { ...this.kernel(...parts), blockwise: true, reach: Number(this.grid.split) };
  }

  /** A x, from differences, so that a large constant in x costs no digits. */
  apply(cell: Reader, field: Field<Scalar>): Expression {
    return this.row(cell, cell.read(field), (offset) => subtract(cell.read(field), cell.read(field, offset)));
  }

  diagonal(cell: Reader): Expression {
    return this.row(cell, 1, () => 1);
  }

  private row(cell: Reader, center: Scalar, drop: (offset: Offset) => Scalar): Expression {
    const { dimensions } = this.grid;
    const flows = range(dimensions).map((axis) => {
      const [down, up] = [-1, 1].map((steps) => along(dimensions, axis, steps));
      return add(
        multiply(cell.read(this.conductance)[axis], drop(down)),
        multiply(cell.read(this.conductance, up)[axis], drop(up)),
      );
    });
    return add(sum(flows), this.anchored ? multiply(cell.read(this.anchor), center) : 0);
  }
}
