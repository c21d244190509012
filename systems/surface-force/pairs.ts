import { Force, inertiaOf } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { divergence, dot, math, range, sum } from '../../src/plugin/index.js';
import type { Context, Offset, Scalar, System } from '../../src/plugin/index.js';
import { shiftEquilibrium } from '../collision/shift.js';
import type { Colors } from '../recolor/colors.js';
import { interfaceNormal, surfaceForce, unitNormal } from './index.js';

export const surfaceMethods = ['force', 'perturbation', 'gunstensen'] as const;
export type SurfaceMethod = (typeof surfaceMethods)[number];

/**
 * The divergence of every pair's capillary stress σ |G| (I − n n) (Spencer, Halliday and Care 2010). Being a
 * divergence, it balances the tensions round a junction of three fluids whatever happens inside it.
 */
function capillaryForce(context: Context, { set, pairs }: Colors): System {
  const force = context.world.field(Force);
  const axes = range(set.dimensions);
  return {
    name: 'surface-force',
    kind: 'cell',
    phase: 'force',
    reads: pairs.map(({ field }) => field),
    adds: [force],
    kernel(cell) {
      const stress = (offset: Offset, a: number, b: number): Scalar =>
        sum(
          pairs.map(({ field, tension }) => {
            const slope = cell.read(field, offset);
            const normal = unitNormal(context, slope);
            const part = (i: number, j: number): Scalar => math`${slope[i]} * ${normal[j]}`;
            return a === b
              ? math`${tension} * ${sum(axes.flatMap((other) => (other === a ? [] : part(other, other))))}`
              : math`-${tension} * ${part(Math.min(a, b), Math.max(a, b))}`;
          }),
        );
      cell.add(
        force,
        axes.map((a) => divergence(set, (offset) => axes.map((b) => stress(offset, a, b)))),
      );
    },
  };
}

/**
 * The perturbation operator, which puts that stress into the populations: w |G| ((c · n)² − 1), as in Saito and others
 * (2018), Eqs. 30–32. Gunstensen's goes with cos 2θ and has no trace, so it leaves a peak of pressure in the interface.
 */
function perturbation(context: Context, flow: LatticeFlowData, colors: Colors, traceless: boolean): System[] {
  const { set, pairs } = colors;
  const inertia = inertiaOf(flow);
  return shiftEquilibrium(flow, 'perturbation', [...colors.fields, ...inertia.fields], (cell, { c, w }) => {
    const parts = pairs.map((pair) => {
      const slope = colors.gradient(cell, pair);
      const normal = unitNormal(context, slope);
      const level = traceless ? math`${dot(c, c)} / ${set.dimensions}` : 1;
      return math`${pair.tension} * (${dot(c, slope)} * ${dot(c, normal)} - ${level} * ${dot(slope, normal)})`;
    });
    return math`${4.5 * w} * ${sum(parts)} / ${inertia.density(cell)}`;
  });
}

/** Finds the interface of every pair of fluids, and lets its tension act. */
export function surfaceTension(
  context: Context,
  flow: LatticeFlowData,
  colors: Colors,
  method: SurfaceMethod,
): System[] {
  const { set, pairs, fractionFields } = colors;
  const only = pairs.length === 1 ? { set, fraction: fractionFields[0], normal: pairs[0].field } : undefined;
  const gradients: System = {
    name: 'normal',
    kind: 'cell',
    phase: 'refresh',
    reads: fractionFields,
    writes: pairs.map(({ field }) => field),
    kernel: (cell) => pairs.forEach((pair) => cell.write(pair.field, colors.differentiate(cell, pair))),
  };
  const finding = only ? interfaceNormal(context, only) : gradients;
  if (method !== 'force') return [finding, ...perturbation(context, flow, colors, method === 'gunstensen')];
  return [finding, only ? surfaceForce(context, only, pairs[0].tension) : capillaryForce(context, colors)];
}
