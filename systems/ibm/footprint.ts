import { Patches } from '../../components/index.js';
import {
  add,
  clamp,
  floor,
  less,
  math,
  multiply,
  Parameter,
  range,
  select,
  subtract,
  sum,
  toInteger,
} from '../../src/plugin/index.js';
import type { Context, Expression, Field, Grid, Row, Scalar, Vector } from '../../src/plugin/index.js';

/** A discrete delta function. Its weights are those of `width` cells in a line, for a point between the middle two. */
export interface Delta {
  readonly width: number;
  weights(fraction: Scalar): Scalar[];
}

export const deltas = {
  /** Yoshino and Murayama, Eq. 2. */
  linear: { width: 2, weights: (r) => [subtract(1, r), r] },
  /** Peskin's. */
  'four-point': {
    width: 4,
    weights(r) {
      const root = math`sqrt(1 + 4 * ${r} * (1 - ${r})) / 8`;
      const [lower, upper] = [math`0.375 - 0.25 * ${r}`, math`0.125 + 0.25 * ${r}`];
      return [subtract(lower, root), add(lower, root), add(upper, root), subtract(upper, root)];
    },
  },
} satisfies Record<string, Delta>;

export type DeltaName = keyof typeof deltas;

/** One of the cells that a point touches along an axis. */
export interface Tap {
  readonly coordinate: Scalar;
  readonly weight: Scalar;
  /** For a vector's component along this axis, which changes sign in the image behind a wall. */
  readonly normalWeight: Scalar;
}

/** Whether a face has no inlet or outlet. */
export function isSealed({ world, grid }: Context, axis: number, sign: number): boolean {
  const patches = world.get(world.lattice, Patches) ?? [];
  return !grid.periodic[axis] && patches.every(({ side, wall }) => wall || side?.axis !== axis || side.sign !== sign);
}

/** The shortest of a vector's images across the periodic faces. */
export function nearestImage({ size, periodic }: Grid, vector: Vector): Scalar[] {
  return vector.map((value, axis) => {
    const side = new Parameter(size[axis]);
    return periodic[axis] ? math`${value} - ${side} * floor(${value} * (1 / ${side}) + 0.5)` : value;
  });
}

function tapsAlong(context: Context, { width, weights }: Delta, axis: number, position: Scalar): Tap[] {
  const { size, periodic } = context.grid;
  const [side, length] = [new Parameter(size[axis], 'integer'), new Parameter(size[axis])];
  const centered = subtract(periodic[axis] ? position : clamp(position, 0, length), 0.5);
  const first = subtract(floor(centered), width / 2 - 1);
  const wrap = (value: Scalar): Expression =>
    toInteger(math`${value} - ${length} * floor((${value} + 0.5) * (1 / ${length}))`);
  return weights(subtract(centered, floor(centered))).map((weight, tap) => {
    if (periodic[axis]) {
      const next = add(wrap(first), tap);
      const coordinate =
        size[axis] < width ? wrap(add(first, tap)) : select(less(next, side), next, subtract(next, side));
      return { coordinate: tap ? coordinate : next, weight, normalWeight: weight };
    }
    // The first half of the taps can only pass the lower face, and the second half the upper one.
    const lower = tap < width / 2;
    const plain = add(toInteger(first), tap);
    const beyond = lower ? less(plain, 0) : less(subtract(side, 1), plain);
    const mirrored = subtract(lower ? -1 : subtract(multiply(2, side), 1), plain);
    return {
      coordinate: clamp(select(beyond, mirrored, plain), 0, subtract(side, 1)),
      weight,
      normalWeight: isSealed(context, axis, lower ? -1 : 1) ? select(beyond, subtract(0, weight), weight) : weight,
    };
  });
}

/**
 * The cells round a point, by axis. Positions need not be wrapped. What lies beyond a face is folded back, and a wall
 * reverses the normal component, so that no point moves through it. Solid cells hold no velocity and absorb force.
 */
export function footprint(context: Context, delta: Delta, position: Vector): Tap[][] {
  return position.map((value, axis) => tapsAlong(context, delta, axis, value));
}

/** The axis along which a field's component points, if it is a vector. */
const axisOf = (field: Field, component: number): number => (field.definition.shape === 'vector' ? component : -1);

/** What a coordinate within this rank's block adds to an index. */
function offsetOf(grid: Grid, axis: number, inBlock: Scalar): Expression {
  return grid.step(grid.size.map((_, each) => (each === axis ? inBlock : 0)));
}

/** A tap counted from the block's first cell. One that lies outside the block gives nothing to that cell. */
function withinBlock(grid: Grid, axis: number, tap: Tap): Tap {
  if (!grid.split) return tap;
  const coordinate = grid.inBlock(axis, tap.coordinate);
  const kept = (value: Scalar): Scalar => select(grid.spans(axis, coordinate), value, 0);
  return { coordinate: kept(coordinate), weight: kept(tap.weight), normalWeight: kept(tap.normalWeight) };
}

/** A grid field at a point: one value for each component. */
export function interpolate(row: Row, field: Field, taps: readonly Tap[][]): Expression[] {
  const grid = field.domain as Grid;
  const reach = taps[0].length / 2;
  row.locate(
    taps.map((line) => line[reach].coordinate),
    reach,
  );
  return range(field.components).map((component) => {
    const along = (axis: number, index: Scalar): Expression =>
      axis < 0
        ? row.gatherComponent(field, index, component)
        : sum(
            taps[axis].map((tap) =>
              multiply(
                axis === axisOf(field, component) ? tap.normalWeight : tap.weight,
                along(axis - 1, add(index, offsetOf(grid, axis, grid.inBlock(axis, tap.coordinate)))),
              ),
            ),
          );
    return along(taps.length - 1, grid.indexAt());
  });
}

/** The adjoint of `interpolate`: visits each of this rank's cells in the footprint with its share of the amount. */
export function distribute(
  field: Field,
  taps: readonly Tap[][],
  amount: Vector,
  visit: (index: Scalar, share: Scalar | Vector) => void,
): void {
  const grid = field.domain as Grid;
  const along = (axis: number, index: Scalar, share: Vector): void => {
    if (axis < 0) return visit(index, field.definition.shape === 'scalar' ? share[0] : share);
    for (const tap of taps[axis].map((each) => withinBlock(grid, axis, each))) {
      const weightOf = (component: number): Scalar =>
        axis === axisOf(field, component) ? tap.normalWeight : tap.weight;
      along(
        axis - 1,
        add(index, offsetOf(grid, axis, tap.coordinate)),
        share.map((part, component) => multiply(part, weightOf(component))),
      );
    }
  };
  along(taps.length - 1, grid.indexAt(), amount);
}
