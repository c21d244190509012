import type { Patch } from '../../components/index.js';
import { dot, math, norm, plus, range, scale } from '../../src/plugin/index.js';
import type { Context, Field, Phase, Point, Row, Scalar, System, Vector } from '../../src/plugin/index.js';
import { patchesOf } from '../boundary/patches.js';
import { Table } from '../boundary/table.js';
import { forEachSurfaceCell } from './surface.js';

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

/** The cosine of a patch's contact angle through a fluid, by position. */
export function contactCosine({ wall }: Patch, fluid: string): (point: Point) => number {
  const angles = Object.entries(wall?.contactAngle ?? {});
  if (!angles.length) return () => 0;
  const [name, angle] = angles.find(([each]) => each === fluid) ?? angles[0];
  const degrees = angle.sampler();
  return (point) => (name === fluid ? 1 : -1) * Math.cos((degrees(point) * Math.PI) / 180);
}

/**
 * Continues an interface into the solid and ghost cells that touch the fluid, so that it meets each wall at the
 * wall's contact angle. Stencils then need no special case there, and no fluid is added or taken.
 */
export function wetting(
  context: Context,
  { fluid, fraction, normal, steepness, phase = 'refresh', after }: Wetted,
): System[] {
  const { dimensions } = context.grid;
  const patches = patchesOf(context);
  const count = patches.some(({ side, shape }) => shape && !side) ? 2 ** (dimensions - 1) : 1;
  const columns = {
    cell: 'integer',
    sources: { integers: count },
    weights: { reals: count },
    wall: { reals: dimensions },
    cosine: 'real',
    tilt: 'real',
  } as const;
  const name = `wetting.${fraction.name}`;
  const table = new Table(context, name, columns, (add) => {
    const cosines = new Map(patches.map((patch) => [patch, contactCosine(patch, fluid)]));
    forEachSurfaceCell(context, count, ({ index, center, patch, normal: wall, sources, depth }) => {
      const cosine = cosines.get(patch)!(center);
      add({
        cell: index,
        sources: range(count).map((each) => (sources[each] ?? sources[0]).index),
        weights: range(count).map((each) => sources[each]?.weight ?? 0),
        wall,
        cosine,
        tilt: Math.max(-0.95, Math.min(0.95, steepness * cosine * depth)),
      });
    });
  });
  const common = { kind: 'list', phase, over: table.list } as const;

  const continueFraction: System = {
    ...common,
    name,
    after: after.fraction,
    reads: [...table.fields, fraction],
    writes: [fraction],
    kernel(row: Row) {
      const { cell, sources, weights, tilt } = table.read(row);
      const beside = dot(
        count > 1 ? weights : [1],
        sources.map((source) => row.gather(fraction, source)),
      );
      const bounded = math`clamp(${beside}, 0, 1)`;
      // The trapezoidal rule on the profile's slope, solved for the value in the wall.
      const known = math`${bounded} + ${tilt} * ${bounded} * (1 - ${bounded})`;
      const solved = math`2 * ${known} / (1 - ${tilt} + sqrt(max(0, (1 - ${tilt})^2 + 4 * ${tilt} * ${known})))`;
      row.scatter(fraction, cell, math`${beside} + (${solved} - ${bounded})`);
    },
  };
  if (!normal) return [table.layout, continueFraction];

  const continueNormal: System = {
    ...common,
    name: `wetting.${normal.name}`,
    after: after.normal,
    reads: [...table.fields, normal],
    writes: [normal],
    kernel(row: Row) {
      const { cell, sources, weights, wall, cosine } = table.read(row);
      const beside = sources
        .map((source, each) => scale(count > 1 ? weights[each] : 1, row.gather(normal, source)))
        .reduce(plus);
      // Reflected about the contact angle, which thus holds halfway between the two cells.
      row.scatter(
        normal,
        cell,
        plus(beside, scale(math`-2 * (${cosine} * ${norm(beside)} + ${dot(beside, wall)})`, wall)),
      );
    },
  };
  return [table.layout, continueFraction, continueNormal];
}
