import { equal, less, math, max, min, range, select, subtract, sum } from '../../src/plugin/index.js';
import type { Context, Field, Offset, Reader, Scalar, Vector } from '../../src/plugin/index.js';
import { patchesOf } from '../boundary/patches.js';
import { along } from '../projection/level.js';
import { onFace } from './faces.js';

export interface MomentumFields {
  readonly velocity: Field<Vector>;
  readonly viscosity: Field<Scalar>;
  /** The grid's labels, which tell whose wall a ghost cell is. */
  readonly label: Field<Scalar>;
}

const shift = (a: Offset, b: Offset): Offset => a.map((value, axis) => value + b[axis]);
const minmod = (a: Scalar, b: Scalar): Scalar => max(min(a, b), min(max(a, b), 0));

/** Second-order ENO: the upwind difference of five values in a line, bent by the lesser second difference. */
function upwindSlope(values: Vector, speed: Scalar): Scalar {
  const slopes = range(4).map((index) => subtract(values[index + 1], values[index]));
  const bends = range(3).map((index) => subtract(slopes[index + 1], slopes[index]));
  return select(
    less(0, speed),
    math`${slopes[1]} + ${minmod(bends[0], bends[1])} / 2`,
    math`${slopes[2]} - ${minmod(bends[1], bends[2])} / 2`,
  );
}

/** The terms of Shin and Juric's (2009) Eq. 2 for one component, on a cell's lower face along its axis. */
export function momentumTerms(
  context: Context,
  { velocity, viscosity, label }: MomentumFields,
  cell: Reader,
  axis: number,
): { convection: Scalar; friction: Scalar } {
  const { dimensions, periodic } = context.grid;
  const axes = range(dimensions);
  const [here, back] = [along(dimensions, axis, 0), along(dimensions, axis, -1)];
  const u = (component: number, offset: Offset): Scalar => onFace(cell, velocity, component, offset);
  const mu = (offset: Offset): Scalar => cell.read(viscosity, offset);

  const convection = axes.map((other) => {
    const up = along(dimensions, other);
    const around = [here, back, up, shift(back, up)];
    const speed = other === axis ? u(axis, here) : math`${sum(around.map((offset) => u(other, offset)))} / 4`;
    const line = range(5).map((step) => u(axis, along(dimensions, other, step - 2)));
    return math`${speed} * ${upwindSlope(line, speed)}`;
  });

  /** The mirror image gives a wall no shear. One without slip adds it, over the half cell between. */
  const wallShear = (other: number, sign: number): Scalar => {
    if (periodic[other]) return 0;
    const place = cell.position.map(
      (value, each) => math`${value} + ${(back[each] + (each === other ? sign : 0)) / 2}`,
    );
    const gripping = patchesOf(context).filter(
      ({ side, wall }) => !wall?.slip && (!side || (side.axis === other && side.sign === sign)),
    );
    const owner = cell.read(label, along(dimensions, other, sign));
    return sum(
      gripping.map((patch) => {
        const speed = patch.wall?.velocity?.components[axis].at(place) ?? 0;
        return select(equal(owner, patch.label), math`2 * (${speed} - ${u(axis, here)})`, 0);
      }),
    );
  };

  const stresses = axes.flatMap((other) =>
    [-1, 1].map((sign) => {
      const next = along(dimensions, other, sign);
      const slope = subtract(u(axis, next), u(axis, here));
      if (other === axis) return math`2 * ${mu(sign > 0 ? here : back)} * ${slope}`;
      const edge = sign > 0 ? next : here;
      const twist = math`${sign} * (${u(other, edge)} - ${u(other, shift(edge, back))})`;
      const fluidity = sum([here, back, next, shift(next, back)].map((offset) => math`1 / ${mu(offset)}`));
      return math`4 / ${fluidity} * (${slope} + ${twist} + ${wallShear(other, sign)})`;
    }),
  );
  return { convection: sum(convection), friction: sum(stresses) };
}
