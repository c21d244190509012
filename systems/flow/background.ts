import { BodyForces, PressureDrop } from '../../components/index.js';
import type { Patch } from '../../components/index.js';
import { add, divide, dot, evaluate, math, minus, negate, sum } from '../../src/plugin/index.js';
import type { Context, Scalar, Vector } from '../../src/plugin/index.js';
import { sideOf } from '../boundary/entities.js';
import { onFace, patchesOf } from '../boundary/patches.js';

// The lattice carries only the pressure's departure from a background: the outlets' level, the first fluid's weight
// along axes that are not periodic, and periodic pressure drops. A tall column or an absolute pressure would otherwise
// compress it. What is written out has the background added back.

/** The force per volume that the scene's periodic pressure drops come to. */
export function pressureDropForce(context: Context): Scalar[] {
  const { world, grid } = context;
  return grid.size.map((side, axis) => {
    const drops = world.query(PressureDrop).filter((entity) => sideOf(context, entity)!.axis === axis);
    return divide(sum(drops.map((entity) => world.get(entity, PressureDrop)!.lattice)), side);
  });
}

export function backgroundGradient(context: Context): Scalar[] {
  const { gravity } = context.world.get(context.world.lattice, BodyForces)!;
  return pressureDropForce(context).map((force, axis) =>
    context.grid.periodic[axis] ? negate(force) : (gravity?.lattice[axis] ?? 0),
  );
}

const slope = (context: Context, position: Vector): Scalar =>
  dot(
    backgroundGradient(context),
    minus(
      position,
      context.grid.size.map((side) => side / 2),
    ),
  );

/** An outlet's pressure is that at the middle of its patch. */
function statedLevel(context: Context, { side, shape, outlet }: Patch): Scalar {
  const { grid } = context;
  const clamp = (value: number, axis: number): number => Math.max(0, Math.min(grid.size[axis], value));
  const middle = grid.size.map(
    (size, axis) =>
      (grid.periodic[axis] || !shape?.bounds
        ? size
        : clamp(shape.bounds.min[axis], axis) + clamp(shape.bounds.max[axis], axis)) / 2,
  );
  return math`${outlet!.pressure!.lattice} - ${slope(
    context,
    side
      ? onFace(
          grid,
          side,
          middle.map((value) => value - 0.5),
        )
      : middle,
  )}`;
}

const levels = new WeakMap<Context, number>();

/** The outlets' mean at the start. It is kept, since parameters may change before a probe's kernel is traced. */
function level(context: Context): number {
  if (!levels.has(context)) {
    const stated = patchesOf(context).flatMap((patch) =>
      patch.outlet?.pressure ? evaluate(statedLevel(context, patch)) : [],
    );
    levels.set(
      context,
      stated.reduce((total, value) => total + value / stated.length, 0),
    );
  }
  return levels.get(context)!;
}

export const backgroundPressure = (context: Context, position: Vector): Scalar =>
  add(level(context), slope(context, position));

/** The pressure that the lattice must hold at an outlet, without the background. */
export const outletPressure = (context: Context, patch: Patch): Scalar =>
  patch.outlet!.pressure ? math`${statedLevel(context, patch)} - ${level(context)}` : 0;
