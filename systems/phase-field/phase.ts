import { Velocity } from '../../components/index.js';
import {
  clamp,
  divergence,
  dot,
  math,
  negate,
  rarely,
  Reduction,
  scale,
  subtract,
  sum,
} from '../../src/plugin/index.js';
import type {
  Cell,
  CellKernel,
  Context,
  Field,
  Offset,
  Reader,
  Scalar,
  System,
  Vector,
} from '../../src/plugin/index.js';
import { workField } from '../projection/level.js';
import { faceLinks } from '../projection/surroundings.js';
import type { Surroundings } from '../projection/surroundings.js';
import { wetting } from '../wetting/index.js';

/** Values this close to 0 or 1 say nothing about the interface. */
const bulk = 1e-6;

/** How an order parameter keeps its profile while the flow carries it. */
export interface Dynamics {
  /** Whether the volume fraction is the order parameter itself, so that mass moves as it does. */
  readonly linear: boolean;
  share(order: Scalar): Scalar;
  /** For one order parameter: what its flux needs prepared, and that flux out of a cell along an open link. */
  bind(phase: Phase): { readonly refresh: readonly CellKernel[]; readonly flux: LinkFlux };
}

export type LinkFlux = (cell: Reader, c: Offset, outflow: Scalar) => Scalar;

/** Cuts a profile's tail off before it becomes denormal numbers, which are slow. */
export const withoutTail = ({ world }: Context, value: Scalar): Scalar =>
  math`abs(${value}) < ${world.precision === 'f32' ? 1e-15 : 1e-100} ? 0 : ${value}`;

/** An order parameter c from 0 to 1, with the profile ½ + ½ tanh(2x / width), and its geometry. */
export class Phase {
  readonly order: Field<Scalar>;
  /** Towards greater c. It fades where there is no interface. */
  readonly normal: Field<Vector>;
  readonly curvature: Field<Scalar>;
  /** A quarter of the width: ln(c / (1 − c)) grows by 1 over this distance. */
  readonly depth: number;

  /** `suffix` tells the fields and systems of several order parameters apart. */
  constructor(
    readonly context: Context,
    readonly around: Surroundings,
    readonly fluid: string,
    width: number,
    readonly suffix = '',
  ) {
    const { world } = context;
    this.order = world.field({ name: `order${suffix}`, shape: 'scalar', outside: 'kept' });
    this.normal = workField(world, `normal${suffix}`, 'vector');
    this.curvature = workField(world, `curvature${suffix}`, 'scalar');
    this.depth = width / 4;
  }

  /** The systems that find the normal, contact angles included, and then the curvature. */
  geometry(): System[] {
    const { context, order, normal, curvature, depth, suffix } = this;
    const links = faceLinks(context);
    // The logarithm of these odds is a distance, so its differences are nearly exact on a thin profile (Jain 2022).
    const odds = (cell: Reader, offset?: Offset): Vector => {
      const value = clamp(cell.read(order, offset), 0, 1);
      return [math`${value} + ${bulk}`, math`1 - ${value} + ${bulk}`];
    };
    const findNormal = (cell: Cell): void => {
      const sides = links.pairs.map(({ c, opposite }) => [odds(cell, c), odds(cell, links.directions[opposite].c)]);
      const varies = rarely(
        math`${sum(sides.map(([ahead, behind]) => math`abs(${ahead[0]} - ${behind[0]})`))} > ${bulk / 100}`,
      );
      const slope = sides.map(([ahead, behind]) => {
        const [a, b] = [math`${ahead[0]} * ${behind[1]}`, math`${behind[0]} * ${ahead[1]}`];
        // The greater over the lesser, so that a mirror image rounds alike.
        return math`(${a} < ${b} ? ${-depth / 2} : ${depth / 2}) * log(max(${a}, ${b}) / min(${a}, ${b}))`;
      });
      const length = math`sqrt(${dot(slope, slope)})`;
      // Without the fading, sharpening would gather ripples in the bulk into drops.
      cell.write(normal, scale(math`${varies} ? (${length} > 0.25 ? 1 / ${length} : 16 * ${length}) : 0`, slope));
    };
    const findCurvature = (cell: Cell): void => {
      const local = negate(divergence(links, (offset) => cell.read(normal, offset)));
      // That of the contour ½, not of the one through the cell: the force is then a gradient that pressure can balance.
      const [marked, other] = odds(cell);
      const shift = math`${depth / (links.dimensions - 1)} * log(${marked} / ${other}) * ${local}`;
      cell.write(curvature, math`${rarely(local)} ? ${local} / (1 + clamp(${shift}, -0.5, 1)) : 0`);
    };
    const refresh = { kind: 'cell', phase: 'refresh' } as const;
    const [layout, continueOrder, continueNormal] = wetting(context, {
      fluid: this.fluid,
      fraction: order,
      normal,
      steepness: 0.5 / depth,
      after: { fraction: [], normal: [`normal${suffix}`] },
    });
    return [
      layout,
      continueOrder,
      { ...refresh, name: `normal${suffix}`, reads: [order], writes: [normal], kernel: findNormal },
      continueNormal,
      { ...refresh, name: `curvature${suffix}`, reads: [order, normal], writes: [curvature], kernel: findCurvature },
    ];
  }

  /** Takes away what leaves the cell. */
  drain(cell: Cell, outflow: Scalar): void {
    cell.write(this.order, withoutTail(this.context, subtract(cell.read(this.order), outflow)));
  }
}

/** The greatest speed in the present step. An interface must mend its profile about as fast as the flow spoils it. */
export function topSpeed({ world }: Context): { value: Scalar; system: System } {
  const [velocity, square] = [world.field(Velocity), new Reduction('maximum')];
  const system: System = {
    name: 'top-speed',
    kind: 'cell',
    phase: 'moments',
    reads: [velocity],
    kernel: (cell) => cell.reduce(square, dot(cell.read(velocity), cell.read(velocity))),
  };
  return { value: math`sqrt(${square})`, system };
}
