import { and, dot, math, range, scale, select, sum } from '../../src/plugin/index.js';
import type { CellKernel, Context, Field, Offset, Reader, Scalar, Vector } from '../../src/plugin/index.js';
import { directionOf } from '../phase-field/profile.js';
import type { Surroundings } from '../projection/surroundings.js';

/** ∂φ/∂t + ∇·φu = ∇·M (∇potential − drift) */
export interface Equation {
  readonly reads: readonly Field[];
  potential(cell: Reader, offset?: Offset): Scalar;
  drift(cell: Reader, offset?: Offset): Vector;
}

export interface Profile {
  readonly context: Context;
  readonly around: Surroundings;
  /** φ. Its values must continue one cell into the walls. */
  readonly order: Field<Scalar>;
  /** W of ½ + ½ tanh(2x / W). */
  readonly width: number;
  /** Of the central differences of φ. */
  readonly accuracy: 2 | 4;
}

/** An equation, and the kernel that prepares what it reads. */
export type Equations = (profile: Profile) => Equation & { readonly prepare: CellKernel };

/** A central difference over steps of any length, by Richardson's rule to fourth order where no wall is in the way. */
function difference(
  { around, order, accuracy }: Profile,
  cell: Reader,
  offsets: readonly Offset[],
  quotient: (values: Scalar[], step: number) => Scalar,
): Scalar {
  const far = offsets.map((offset) => offset.map((part) => 2 * part));
  const over = (places: readonly Offset[], step: number): Scalar =>
    quotient(
      places.map((place) => cell.read(order, place)),
      step,
    );
  if (accuracy === 2) return over(offsets, 1);
  const clear = far.map((offset) => around.is('open', cell, offset)).reduce(and);
  return select(clear, math`${4 / 3} * ${over(offsets, 1)} - ${1 / 3} * ${over(far, 2)}`, over(offsets, 1));
}

/** The offset with these steps along these axes. */
const moved = ({ context }: Profile, ...steps: [axis: number, step: number][]): Offset =>
  context.grid.size.map((_, axis) => steps.find(([each]) => each === axis)?.[1] ?? 0);

const slopeOf = (profile: Profile, cell: Reader): Scalar[] =>
  range(profile.context.grid.dimensions).map((axis) =>
    difference(
      profile,
      cell,
      [moved(profile, [axis, 1]), moved(profile, [axis, -1])],
      ([after, before], step) => math`${0.5 / step} * (${after} - ${before})`,
    ),
  );

function secondDerivative(profile: Profile, cell: Reader, a: number, b: number): Scalar {
  if (a === b) {
    const center = cell.read(profile.order);
    return difference(
      profile,
      cell,
      [moved(profile, [a, 1]), moved(profile, [a, -1])],
      ([after, before], step) => math`${1 / step ** 2} * (${after} + ${before} - 2 * ${center})`,
    );
  }
  const corners = [1, -1].flatMap((twist) => [1, -1].map((sign) => moved(profile, [a, sign], [b, sign * twist])));
  return difference(
    profile,
    cell,
    corners,
    ([p, q, r, s], step) => math`${0.25 / step ** 2} * ((${p} + ${q}) - (${r} + ${s}))`,
  );
}

/** What balances diffusion on a tanh profile (Chiu and Lin 2011). */
export const sharpening = (order: Scalar, normal: Vector, width: number): Vector =>
  scale(math`${4 / width} * ${order} * (1 - ${order})`, normal);

/** Takada, Matsumoto and Matsumoto, Eq. 14: Allen–Cahn without its motion by curvature. */
const allenCahn: Equations = (profile) => {
  const { context, around, order, width } = profile;
  const drift = context.world.field({ name: `drift of ${order.name}`, shape: 'vector', lifetime: 'step' });
  return {
    reads: [order, drift],
    potential: (cell, offset) => cell.read(order, offset),
    drift: (cell, offset) => cell.read(drift, offset),
    prepare: {
      name: `sharpening.${order.name}`,
      kind: 'cell',
      reads: [order, ...around.fields],
      writes: [drift],
      kernel: (cell) => cell.write(drift, sharpening(cell.read(order), directionOf(slopeOf(profile, cell)), width)),
    },
  };
};

/** Their Eq. 19. Taking the curvature's part from ∇²φ leaves the second derivative along the normal. */
const cahnHilliard: Equations = (profile) => {
  const { context, around, order, width } = profile;
  const potential = context.world.field({ name: `potential of ${order.name}`, shape: 'scalar', lifetime: 'step' });
  const axes = range(context.grid.dimensions);
  const find = (cell: Reader): Scalar => {
    const [phi, n] = [cell.read(order), directionOf(slopeOf(profile, cell))];
    const hessian = axes.map((a) => axes.map((b) => secondDerivative(profile, cell, Math.min(a, b), Math.max(a, b))));
    const along = sum(hessian.map((row, a) => math`${n[a]} * ${dot(row, n)}`));
    // Where there is no normal, every direction counts alike.
    const anyWay = math`(1 - ${dot(n, n)}) * ${sum(axes.map((a) => hessian[a][a]))} * ${1 / axes.length}`;
    return math`${phi} * (1 - ${phi}) * (1 - 2 * ${phi}) - ${(width / 4) ** 2} * (${along} + ${anyWay})`;
  };
  return {
    reads: [potential],
    potential: (cell, offset) => cell.read(potential, offset),
    drift: () => axes.map(() => 0),
    prepare: {
      name: `chemical-potential.${order.name}`,
      kind: 'cell',
      reads: [order, ...around.fields],
      writes: [potential],
      kernel: (cell) => cell.write(potential, find(cell)),
    },
  };
};

export const equations = { 'allen-cahn': allenCahn, 'cahn-hilliard': cahnHilliard };

/** The mobility that explicit steps bear, with room to spare. */
export function stableMobility(equation: keyof typeof equations, axes: number, width: number): number {
  const shortest = 16 / 3;
  return equation === 'allen-cahn' ? 0.09 : 0.5 / (shortest * axes * (1 + shortest * (width / 4) ** 2));
}
