import { math } from '../../src/plugin/index.js';
import type { Context, Field, Phase, Row, Scalar, System, Vector } from '../../src/plugin/index.js';
import { contactCosine } from './angles.js';
import { WettedCells } from './cells.js';

export interface Wetted {
  /** The fluid whose volume fraction this is. Both fields need `outside: 'kept'`. */
  readonly fluid: string;
  readonly fraction: Field<Scalar>;
  /** The unit normal, towards that fluid, if the model takes its curvature from one. */
  readonly normal?: Field<Vector>;
  /** Across a flat interface at rest, the fraction's slope is 2 × this × φ(1 − φ): for a tanh profile, 2 over its width. */
  readonly steepness: number;
  /** `refresh` unless given. The systems follow the writers named `after`, and precede the fields' readers. */
  readonly phase?: Phase;
  readonly after: { readonly fraction: readonly string[]; readonly normal?: readonly string[] };
}

/**
 * Continues an interface into the solid and ghost cells that touch the fluid, so that it meets each wall at the
 * wall's contact angle. Stencils then need no special case there, and no fluid is added or taken.
 */
export function wetting(
  context: Context,
  { fluid, fraction, normal, steepness, phase = 'refresh', after }: Wetted,
): System[] {
  const name = `wetting.${fraction.name}`;
  const cells = new WettedCells(context, name, steepness, [(patch) => contactCosine(patch, fluid)], phase);
  const continueFraction = cells.continuation(name, [fraction], after.fraction, (row: Row) => {
    const [tilt] = cells.tilts(row);
    const [beside] = cells.beside(row, fraction);
    const bounded = math`clamp(${beside}, 0, 1)`;
    // The trapezoidal rule on the profile's slope, solved for the value in the wall.
    const known = math`${bounded} + ${tilt} * ${bounded} * (1 - ${bounded})`;
    const solved = math`2 * ${known} / (1 - ${tilt} + sqrt(max(0, (1 - ${tilt})^2 + 4 * ${tilt} * ${known})))`;
    return [math`${beside} + (${solved} - ${bounded})`];
  });
  return [cells.layout, continueFraction, ...(normal ? [cells.reflection(normal, 0, after.normal)] : [])];
}
