import { Force, inertiaOf } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { dot, math, minus, plus, scale, select, sum } from '../../src/plugin/index.js';
import type { Context, System } from '../../src/plugin/index.js';
import { shiftEquilibrium } from '../collision/shift.js';
import type { Colors } from '../recolor/colors.js';
import { curvatureOf, holdsFluid, interfaceNormal, surfaceForce, unitNormal } from './index.js';

export const surfaceMethods = ['force', 'corrected-force', 'perturbation', 'gunstensen'] as const;
export type SurfaceMethod = (typeof surfaceMethods)[number];
export const isForce = (method: SurfaceMethod): boolean => method.endsWith('force');

/**
 * For each pair, the divergence of the capillary stress σ |G| (I − n n) (Spencer, Halliday and Care 2010), written as
 * σ κ G − σ n × (∇ × G). The curl lives only where a third fluid is present: it is the pull of each interface on
 * their junction.
 */
function pairForces(context: Context, colors: Colors, variance?: number): System {
  const force = context.world.field(Force);
  return {
    name: 'surface-force',
    kind: 'cell',
    phase: 'force',
    reads: colors.fields,
    adds: [force],
    kernel(cell) {
      const slopes = colors.slopes(cell);
      for (const pair of colors.pairs) {
        const [from, to, n] = [slopes[pair.from], slopes[pair.to], cell.read(pair.normal)];
        const curvature = curvatureOf(cell, { set: colors.set, normal: pair.normal, variance });
        const bending = scale(math`${pair.tension} * ${curvature}`, colors.gradient(cell, pair));
        const ending = scale(math`2 * ${pair.tension}`, minus(scale(dot(n, to), from), scale(dot(n, from), to)));
        const present = holdsFluid(context, colors.fractions(cell)[pair.to]);
        cell.add(
          force,
          plus(bending, ending).map((part) => select(present, part, 0)),
        );
      }
    },
  };
}

/**
 * The perturbation operator, which puts that stress into the populations: w |G| ((c · n)² − 1), as in Saito and others
 * (2018), Eqs. 30–32. Gunstensen's goes with cos 2θ and has no trace, so it leaves a peak of pressure in the interface.
 */
function perturbation(flow: LatticeFlowData, colors: Colors, traceless: boolean): System[] {
  const { set, pairs } = colors;
  const inertia = inertiaOf(flow);
  return shiftEquilibrium(flow, 'perturbation', [...colors.fields, ...inertia.fields], (cell, { c, w }) => {
    const parts = pairs.map((pair) => {
      const [slope, normal] = [colors.gradient(cell, pair), cell.read(pair.normal)];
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
  const normals: System = {
    name: 'normal',
    kind: 'cell',
    phase: 'refresh',
    reads: colors.fractionFields,
    writes: colors.pairs.map(({ normal }) => normal),
    kernel: (cell) =>
      colors.pairs.forEach((pair) => cell.write(pair.normal, unitNormal(context, colors.gradient(cell, pair)))),
  };
  const [{ normal, tension }, ...more] = colors.pairs;
  // That of the logistic profile that recolouring keeps.
  const variance = method === 'corrected-force' ? (Math.PI / colors.sharpness) ** 2 / 12 : undefined;
  const single = { set: colors.set, fraction: colors.fractionFields[0], normal, variance };
  const finding = more.length ? normals : interfaceNormal(context, single);
  if (!isForce(method)) return [finding, ...perturbation(flow, colors, method === 'gunstensen')];
  return [finding, more.length ? pairForces(context, colors, variance) : surfaceForce(context, single, tension)];
}
