import { add, and, math, range, select } from '../../src/plugin/index.js';
import type { Field, Offset, Reader, Scalar, System, VectorQuantity } from '../../src/plugin/index.js';
import { withoutTail } from '../phase-field/phase.js';
import { faceLinks, overLinks } from '../projection/surroundings.js';
import type { Equation, Profile } from './equations.js';

/** The orders of accuracy of a scheme's parts. */
export interface Orders {
  readonly gradient: 2 | 4;
  readonly interpolation: 2 | 4;
  readonly advection: 2 | 4;
  readonly diffusion: 2 | 4;
  readonly time: 1 | 2;
}

/** Types 1 to 13 in Table 1 of Takada, Matsumoto and Matsumoto. */
export const schemeTypes = '22221 22222 24442 24222 24221 24422 24242 22442 22422 22242 24441 44442 44422'
  .split(' ')
  .map((digits) => {
    const [gradient, interpolation, advection, diffusion, time] = [...digits].map(Number);
    return { gradient, interpolation, advection, diffusion, time } as Orders;
  });

export interface FiniteVolumes {
  readonly orders: Orders;
  readonly velocity: VectorQuantity;
  readonly mobility: number;
}

/** `to` becomes `from` plus `share` of a step, at the rate that the profile has when `elapsed` of the step is gone. */
export interface Stage {
  readonly from: Field<Scalar>;
  readonly to: Field<Scalar>;
  readonly share: number;
  readonly elapsed: 0 | 0.5;
}

/** One stage of a step. Each cell holds the fluxes through its lower faces. */
export function finiteVolumeStage(
  { context, around, order }: Profile,
  equation: Equation,
  { orders, velocity, mobility }: FiniteVolumes,
  { from, to, share, elapsed }: Stage,
): System[] {
  const { world, grid } = context;
  const axes = range(grid.dimensions);
  const faces = (name: string): Field<readonly Scalar[]> =>
    world.field({ name: `${name} of ${order.name}`, shape: 'vector', lifetime: 'step', outside: 'kept' });
  const flux = faces('flux');
  // The part of the flux whose divergence is of fourth order.
  const fine = orders.advection === orders.diffusion ? flux : faces('fine flux');
  const along = (axis: number, steps: number): Offset => axes.map((each) => (each === axis ? steps : 0));
  /** Whether two cells on either side of the face below the cell at `steps` are open. */
  const isClear = (cell: Reader, axis: number, steps: number): Scalar =>
    [-2, -1, 0, 1].map((each) => around.is('open', cell, along(axis, steps + each))).reduce(and);
  const speedAt = (cell: Reader, axis: number, side: number): Scalar =>
    velocity.at(cell.position.with(axis, add(cell.position[axis], side / 2)), add(world.time, elapsed))[axis];

  function fluxesBelow(cell: Reader, axis: number): Scalar[] {
    const line = (at: (offset: Offset) => Scalar): Scalar[] => [-2, -1, 0, 1].map((steps) => at(along(axis, steps)));
    const refined = (accuracy: number, plain: Scalar, fourth: Scalar): Scalar =>
      accuracy === 4 ? select(isClear(cell, axis, 0), fourth, plain) : plain;
    const mean = ([a, b, c, d]: Scalar[]): Scalar =>
      refined(orders.interpolation, math`0.5 * (${b} + ${c})`, math`(9 * (${b} + ${c}) - (${a} + ${d})) * ${1 / 16}`);
    const [a, b, c, d] = line((offset) => equation.potential(cell, offset));
    const slope = refined(orders.diffusion, math`${c} - ${b}`, math`(27 * (${c} - ${b}) - (${d} - ${a})) * ${1 / 24}`);
    return [
      math`${speedAt(cell, axis, -1)} * ${mean(line((offset) => cell.read(order, offset)))}`,
      math`${mobility} * (${mean(line((offset) => equation.drift(cell, offset)[axis]))} - ${slope})`,
    ];
  }

  function outflow(cell: Reader, c: Offset): Scalar {
    const axis = c.findIndex(Boolean);
    const [sign, face] = [c[axis], Math.max(0, c[axis])];
    const [before, here, after] = [-1, 0, 1].map((steps) => cell.read(fine, along(axis, face + steps))[axis]);
    // With this, the plain difference of two faces is the staggered one of fourth order, and still conserves φ.
    const correction =
      Math.max(orders.advection, orders.diffusion) === 4
        ? select(isClear(cell, axis, face), math`(${before} + ${after} - 2 * ${here}) * ${1 / 24}`, 0)
        : 0;
    const inner = math`${sign} * (${cell.read(flux, along(axis, face))[axis]} - ${correction})`;
    const leaving = math`${sign} * ${speedAt(cell, axis, sign)}`;
    const passes = math`${around.is('inlet', cell, c)} || ${around.is('outlet', cell, c)}`;
    const outer = math`${leaving} * (${leaving} > 0 ? ${cell.read(order)} : ${around.entering(cell, c)})`;
    return around.ifOpen(cell, c, inner, select(passes, outer, 0));
  }

  return [
    {
      name: `fluxes.${order.name}`,
      kind: 'cell',
      phase: elapsed ? 'boundary' : 'collide',
      reads: [order, ...equation.reads, ...around.fields],
      writes: [...new Set([flux, fine])],
      kernel(cell) {
        const parts = axes.map((axis) => fluxesBelow(cell, axis));
        cell.write(
          flux,
          parts.map(([advective, diffusive]) => add(advective, diffusive)),
        );
        if (fine === flux) return;
        cell.write(
          fine,
          parts.map(([advective, diffusive]) => (orders.advection === 4 ? advective : diffusive)),
        );
      },
    },
    {
      name: `advance.${to.name}`,
      kind: 'cell',
      phase: elapsed ? 'advect' : 'stream',
      reads: [from, order, flux, fine, ...around.fields],
      writes: [to],
      kernel(cell) {
        const leaving = overLinks(faceLinks(context), (c) => outflow(cell, c));
        cell.write(to, withoutTail(context, math`${cell.read(from)} - ${share} * ${leaving}`));
      },
    },
  ];
}
