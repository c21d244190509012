import { math, select, subtract, sum } from '../../src/plugin/index.js';
import type { Offset, Reader, Scalar, Vector, VelocitySet } from '../../src/plugin/index.js';
import type { Surroundings } from '../projection/surroundings.js';

/**
 * Populations that are about to bounce back leave behind the `flux` along their link (Ladd 1994).
 * At a wall that stays in the cell. Through an inlet or an outlet it is gone: `lost` is the sum of that.
 */
export function leaveAtPatches(
  around: Surroundings,
  cell: Reader,
  set: VelocitySet,
  populations: Vector,
  flux: (c: Offset, passes: Scalar) => Scalar,
): { populations: Vector; lost: Scalar } {
  const links = set.map(({ c, w, index }) => {
    const passes = math`${around.is('inlet', cell, c)} || ${around.is('outlet', cell, c)}`;
    const amount = index ? around.ifOpen(cell, c, 0, math`${6 * w} * ${flux(c, passes)}`) : 0;
    return { amount, lost: select(passes, amount, 0) };
  });
  return {
    populations: populations.map((value, index) => subtract(value, links[index].amount)),
    lost: sum(links.map(({ lost }) => lost)),
  };
}
