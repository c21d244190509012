import { clamp, math, subtract, sum } from '../../src/plugin/index.js';
import type { Context, Scalar, System, Vector } from '../../src/plugin/index.js';
import type { Colors } from '../recolor/colors.js';
import { pairCosine } from './angles.js';
import { WettedCells } from './cells.js';
import { wetting } from './index.js';

/** Each leaves at most the tilt's share of the error, and that only in the tails. */
const passes = 8;

/** Continues every pair's interface into the walls, at that pair's own contact angle. */
export function pairWetting(context: Context, colors: Colors): System[] {
  const { shares, pairs, sharpness } = colors;
  const after = { fraction: ['color-field'], normal: ['normal'] };
  if (pairs.length === 1)
    return wetting(context, { ...shares[0], normal: pairs[0].normal, steepness: sharpness, after });

  const angles = pairs.map(({ from, to }) => pairCosine.bind(undefined, context, to, from));
  const cells = new WettedCells(context, 'wetting.fractions', sharpness, angles);
  const fields = shares.map(({ fraction }) => fraction);
  const continuation = cells.continuation('wetting.fractions', fields, after.fraction, (row) => {
    const tilts = cells.tilts(row);
    const rise = (others: Vector): Scalar[] => {
      const bounded = [subtract(1, sum(others)), ...others].map((fraction) => clamp(fraction, 0, 1));
      const rises = pairs.map(({ from, to }, pair) => math`${tilts[pair]} * ${bounded[from]} * ${bounded[to]}`);
      return colors.net(rises).slice(1);
    };
    // The trapezoidal rule on the profiles' slopes, iterated for the values in the wall.
    const beside = fields.flatMap((field) => cells.beside(row, field));
    const near = rise(beside);
    let inside = beside;
    for (let pass = 0; pass < passes; pass++)
      inside = rise(inside).map((far, fluid) => sum([beside[fluid], near[fluid], far]));
    return inside;
  });
  return [cells.layout, continuation, ...pairs.map(({ normal }, pair) => cells.reflection(normal, pair, after.normal))];
}
