import { abs, and, less, math, max, min, select, subtract, sum, toInteger } from '../../src/plugin/index.js';
import type { Context, Field, Grid, Offset, Reader, Row, Scalar, Vector } from '../../src/plugin/index.js';
import { footprint, interpolate } from '../ibm/index.js';

// On the staggered grid (Harlow and Welch 1965), a vector's component lies on the cell's lower face along its axis.

/** A value on a face, or 0 where that face is a wall or lies beyond one. */
export function between({ size, periodic }: Grid, cell: Reader, axis: number, steps: number, value: Scalar): Scalar {
  if (periodic[axis]) return value;
  const face = math`${cell.position[axis]} + ${steps - 0.5}`;
  return select(and(less(0.5, face), less(face, size[axis] - 0.5)), value, 0);
}

/** Mirrored ghost cells let the other components slip along a wall. */
export const onFace = (cell: Reader, field: Field<Vector>, axis: number, offset: Offset): Scalar =>
  between(field.domain as Grid, cell, axis, offset[axis], cell.read(field, offset)[axis]);

const cubic = (t: Scalar): Scalar[] => {
  const s = subtract(1, t);
  return [
    math`${s}^3 / 6`,
    math`2 / 3 - ${t}^2 * (1 - ${t} / 2)`,
    math`2 / 3 - ${s}^2 * (1 - ${s} / 2)`,
    math`${t}^3 / 6`,
  ];
};

const quadratic = (t: Scalar): Scalar[] => {
  const [first, last] = [math`max(0.5 - ${t}, 0)^2 / 2`, math`max(${t} - 0.5, 0)^2 / 2`];
  return [first, math`0.75 - ${t}^2 + 3 * ${last}`, math`0.75 - (1 - ${t})^2 + 3 * ${first}`, last];
};

/**
 * A staggered field at a point. Each component takes cubic B-splines along its own axis and quadratic ones across it.
 * The result has no divergence if the grid's values have none, so a front that follows it keeps its volume.
 */
export function interpolateFaces(context: Context, row: Row, field: Field<Vector>, position: Vector): Scalar[] {
  const { size, periodic } = context.grid;
  const across = footprint(context, { width: 4, weights: quadratic }, position);
  const wrapped = footprint(
    context,
    { width: 4, weights: cubic },
    position.map((value) => math`${value} + 0.5`),
  );
  const walled = (axis: number): (typeof wrapped)[number] => {
    const side = size[axis];
    const inner = min(max(position[axis], 0), side);
    return cubic(math`${inner} - floor(${inner})`).map((weight, tap) => {
      const face = math`floor(${inner}) + ${tap - 1}`;
      const image = math`${side} - abs(${side} - ${abs(face)})`;
      const sign = sum([less(0, face), less(face, side)].map((test) => select(test, 1, 0)));
      const signed = select(and(less(0, image), less(image, side)), math`(2 * ${sign} - 3) * ${weight}`, 0);
      return { coordinate: toInteger(min(image, side - 1)), weight: signed, normalWeight: signed };
    });
  };
  return position.map(
    (_, axis) => interpolate(row, field, across.with(axis, periodic[axis] ? wrapped[axis] : walled(axis)))[axis],
  );
}
