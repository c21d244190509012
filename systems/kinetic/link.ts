import { and, dot, math, minus, not, or, select, sum } from '../../src/plugin/index.js';
import type { Field, Offset, Reader, Scalar, Vector } from '../../src/plugin/index.js';
import type { Surroundings } from '../projection/surroundings.js';

/** Reads as the cell at an offset would, its own neighbours too. */
export const shifted = (cell: Reader, by: Offset): Reader =>
  Object.assign(Object.create(cell), {
    read: (field: Field, offset?: Offset) => cell.read(field, offset?.map((part, axis) => part + by[axis]) ?? by),
  });

/**
 * The step from a cell along one lattice velocity. A diagonal step that meets a patch follows the steps along its axes:
 * it is mirrored by faces that slip, and leaves through the inlet or outlet that one of them leads to.
 */
export class Link {
  /** Whether it ends in fluid, or in its mirror image. */
  readonly passes: Scalar;
  /** Its parts along the axes. */
  private readonly steps: readonly Offset[];

  constructor(
    private readonly around: Surroundings,
    private readonly cell: Reader,
    private readonly c: Offset,
  ) {
    this.steps = c.flatMap((part, axis) => (part ? [c.map((_, each) => (each === axis ? part : 0))] : []));
    const slips = this.steps.map((step) => around.is('slip', cell, step));
    const clear = this.steps.map((step, number): Scalar => or(slips[number], around.is('open', cell, step)));
    const mirrored = math`${around.is('slip', cell, c)} || ${sum(slips.map((each) => select(each, 1, 0)))} > 1`;
    this.passes = or(around.is('open', cell, c), around.has('slip') ? and(mirrored, clear.reduce(and)) : 0);
  }

  /** A vector at its far end. */
  beyond(field: Field<Vector>): Scalar[] {
    const { around, cell, c } = this;
    return cell.read(field, c).map((value, axis) => {
      const step = this.steps.find((each) => each[axis]);
      const flipped = step ? and(around.is('slip', cell, step), not(around.is('open', cell, c))) : 0;
      return select(flipped, math`0 - ${value}`, value);
    });
  }

  /** The velocity at its middle. */
  middle(velocity: Field<Vector>): Scalar[] {
    const { around, cell, c } = this;
    const there = this.beyond(velocity);
    return cell.read(velocity).map((own, axis) => {
      const onPatch = this.steps.reduce(
        (value, step) => select(this.isOpening(step), around.velocityOn(cell, velocity, step)[axis], value),
        around.velocityOn(cell, velocity, c)[axis],
      );
      return select(this.passes, math`0.5 * (${own} + ${there[axis]})`, onPatch);
    });
  }

  /** c·(c·∇)u at its middle. */
  stretching(velocity: Field<Vector>): Scalar {
    return math`2 * ${dot(this.c, minus(this.middle(velocity), this.cell.read(velocity)))}`;
  }

  /** c·(F − ∇p) at its middle. A wall or an inlet bears it. */
  push(force: Field<Vector>, pressure: Field<Scalar>): Scalar {
    const { around, cell, c } = this;
    const [own, here] = [cell.read(force), cell.read(pressure)];
    const leaving = this.steps.map((step) =>
      select(
        around.is('outlet', cell, step),
        math`${dot(step, own)} + 2 * (${here} - ${around.outletPressure(cell, step)})`,
        0,
      ),
    );
    const inside = math`0.5 * (${dot(c, own)} + ${dot(c, this.beyond(force))}) + (${here} - ${cell.read(pressure, c)})`;
    return select(this.passes, inside, sum(leaving));
  }

  /** The speed at which fluid leaves along it. */
  outflow(velocity: Field<Vector>): Scalar {
    const leaving = this.steps.map((step) =>
      select(this.isOpening(step), this.around.outflow(this.cell, velocity, step), 0),
    );
    return select(this.passes, dot(this.c, this.middle(velocity)), sum(leaving));
  }

  private isOpening(step: Offset): Scalar {
    return or(this.around.is('inlet', this.cell, step), this.around.is('outlet', this.cell, step));
  }
}
