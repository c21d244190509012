import { dot, math, range, rarely, select, sum } from '../../src/plugin/index.js';
import type { Context, Field, Offset, Reader, Scalar, Vector } from '../../src/plugin/index.js';
import { shifted } from '../kinetic/link.js';
import { along } from '../projection/level.js';
import { faceLinks, mapLinks, overLinks, upstream } from '../projection/surroundings.js';
import type { Differences } from './shear.js';
import { entries } from './tensor.js';
import type { Tensor } from './tensor.js';

/** The gradient of the velocity that an inlet imposes, along the inlet. `c` leads into it. */
function inletGradient({ around, velocity }: Differences, cell: Reader, c: Offset): Tensor {
  const imposed = around.velocityOn(cell, velocity, c);
  const slope = (a: number, b: number): Scalar => {
    const sides = [-1, 1].map((sign) => {
      const step = along(c.length, b, sign);
      const beside = shifted(cell, step);
      const counts = math`${around.is('open', cell, step)} && ${around.is('inlet', beside, c)}`;
      const change = math`${sign} * (${around.velocityOn(beside, velocity, c)[a]} - ${imposed[a]})`;
      return [select(counts, change, 0), select(counts, 1, 0)];
    });
    return math`${sum(sides.map(([change]) => change))} / max(1, ${sum(sides.map(([, count]) => count))})`;
  };
  return range(c.length).map((a) => c.map((part, b) => (part ? 0 : slope(a, b))));
}

/**
 * u·∇τ. An inlet brings in the stress of steady flow with its own profile, which is none if that is uniform.
 * `stretch` is the relaxation time of a convected fluid.
 */
export function carriedOff(
  context: Context,
  flow: Differences,
  cell: Reader,
  { stress, viscosity, stretch }: { stress: Field<Vector>; viscosity: Scalar; stretch: Scalar },
): Scalar[] {
  const { around, velocity } = flow;
  const links = faceLinks(context);
  const inlets = mapLinks(links, (c) => (around.has('inlet') ? rarely(around.is('inlet', cell, c)) : 0));
  const gradients = links.directions.slice(1).map(({ c }) => inletGradient(flow, cell, c));
  return entries(context.grid.dimensions).map(([a, b], entry) => {
    const at = (offset?: Offset): Scalar => cell.read(stress, offset)[entry];
    return overLinks(links, (c, link) => {
      const [outflow, gradient] = [around.outflow(cell, velocity, c), gradients[link]];
      const developed = math`${viscosity} * (${gradient[a][b]} + ${gradient[b][a]} + 2 * ${stretch} * ${dot(gradient[a], gradient[b])})`;
      const beyond = select(inlets[link], developed, 0);
      return around.ifOpen(
        cell,
        c,
        math`${outflow} * (${upstream(around, cell, c, outflow, at)} - ${at()})`,
        math`min(${outflow}, 0) * (${beyond} - ${at()})`,
      );
    });
  });
}
