import { Force } from '../../components/index.js';
import { divergence, dot, gradient, math, scale } from '../../src/plugin/index.js';
import type { Context, Field, Scalar, System, Vector, VelocitySet } from '../../src/plugin/index.js';

/** A diffuse interface: a volume fraction, and the unit normal that points to where it is greater. */
export interface DiffuseInterface {
  readonly set: VelocitySet;
  readonly fraction: Field<Scalar>;
  readonly normal: Field<Vector>;
}

export function interfaceNormal({ world }: Context, { set, fraction, normal }: DiffuseInterface): System {
  // Gradients this small are round-off. Giving them a full normal would let recolouring gather noise into drops.
  const noise = world.precision === 'f32' ? 3e-6 : 1e-10;
  return {
    name: 'normal',
    kind: 'cell',
    phase: 'refresh',
    reads: [fraction],
    writes: [normal],
    kernel(cell) {
      const slope = gradient(set, (offset) => cell.read(fraction, offset));
      cell.write(normal, scale(math`1 / sqrt(${dot(slope, slope)} + ${noise ** 2})`, slope));
    },
  };
}

/** The continuum surface force σ κ ∇φ (Brackbill and others 1992; Wu, Tsutahara and Tajiri, Eq. 13). */
export function surfaceForce({ world }: Context, { set, fraction, normal }: DiffuseInterface, tension: Scalar): System {
  const force = world.field(Force);
  return {
    name: 'surface-force',
    kind: 'cell',
    phase: 'force',
    reads: [fraction, normal],
    adds: [force],
    kernel(cell) {
      const curvature = math`-${divergence(set, (offset) => cell.read(normal, offset))}`;
      cell.add(
        force,
        scale(
          math`${tension} * ${curvature}`,
          gradient(set, (offset) => cell.read(fraction, offset)),
        ),
      );
    },
  };
}
