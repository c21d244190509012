import { Force } from '../../components/index.js';
import { divergence, dot, gradient, math, rarely, scale, select } from '../../src/plugin/index.js';
import type { Context, Field, Reader, Scalar, System, Vector, VelocitySet } from '../../src/plugin/index.js';

/** A diffuse interface: a volume fraction, and the unit normal that points to where it is greater. */
export interface DiffuseInterface {
  readonly set: VelocitySet;
  readonly fraction: Field<Scalar>;
  readonly normal: Field<Vector>;
  /** Of the profile's slope across the interface, in square cells. With it, the curvature is corrected for the width. */
  readonly variance?: number;
}

/** False outside a fluid, where its fraction is too small for any population to carry it. */
export function holdsFluid({ world }: Context, fraction: Scalar): Scalar {
  return rarely(math`abs(${fraction}) > ${world.precision === 'f32' ? 5e-7 : 1e-15}`);
}

export function unitNormal({ world }: Context, slope: Vector): Vector {
  // Gradients this small are round-off. Giving them a full normal would let recolouring gather noise into drops.
  const noise = world.precision === 'f32' ? 3e-6 : 1e-10;
  return scale(math`1 / sqrt(${dot(slope, slope)} + ${noise ** 2})`, slope);
}

export function interfaceNormal(context: Context, { set, fraction, normal }: DiffuseInterface): System {
  return {
    name: 'normal',
    kind: 'cell',
    phase: 'refresh',
    reads: [fraction],
    writes: [normal],
    kernel(cell) {
      const slope = gradient(set, (offset) => cell.read(fraction, offset));
      cell.write(normal, unitNormal(context, slope));
    },
  };
}

/** A correction greater than this is beyond its series: the drop is then hardly larger than the interface. */
const greatestCorrection = 0.1;

/**
 * A diffuse sphere's levels are more curved on average than its middle one, by the variance over R², and its middle one
 * more than the sphere of its volume, by as much again; a disc's by half as much. The correction takes both away.
 */
export function curvatureOf(cell: Reader, { set, normal, variance }: Omit<DiffuseInterface, 'fraction'>): Scalar {
  const curvature = math`-${divergence(set, (offset) => cell.read(normal, offset))}`;
  if (!variance) return curvature;
  const excess = math`${(set.dimensions === 2 ? 1.5 : 0.5) * variance} * ${curvature}^2`;
  return math`${curvature} * (1 - min(${excess}, ${greatestCorrection}))`;
}

/** The continuum surface force σ κ ∇φ (Brackbill and others 1992; Wu, Tsutahara and Tajiri, Eq. 13). */
export function surfaceForce(context: Context, surface: DiffuseInterface, tension: Scalar): System {
  const { set, fraction, normal } = surface;
  const force = context.world.field(Force);
  return {
    name: 'surface-force',
    kind: 'cell',
    phase: 'force',
    reads: [fraction, normal],
    adds: [force],
    kernel(cell) {
      const curvature = curvatureOf(cell, surface);
      const pull = scale(
        math`${tension} * ${curvature}`,
        gradient(set, (offset) => cell.read(fraction, offset)),
      );
      const present = holdsFluid(context, cell.read(fraction));
      cell.add(
        force,
        pull.map((part) => select(present, part, 0)),
      );
    },
  };
}
