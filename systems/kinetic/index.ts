import { Fluid, Force, Viscosity } from '../../components/index.js';
import { dot, math, select } from '../../src/plugin/index.js';
import type { Context, Field, Offset, Reader, Scalar, System, Vector, VelocitySet } from '../../src/plugin/index.js';
import { equilibrium } from '../collision/equilibrium.js';
import { fromLinks, overLinks } from '../projection/surroundings.js';
import type { Surroundings } from '../projection/surroundings.js';
import { thickens } from '../rheology/laws.js';
import { Link, shifted } from './link.js';

// The lattice kinetic scheme of Inamuro (2002), as Yoshino, Hotta, Hirozane and Endo (2007) give it: each cell sums
// its neighbours' equilibria. The sums are written as what crosses each link, so that mass and momentum are conserved.

export interface KineticFlow {
  readonly context: Context;
  readonly set: VelocitySet;
  readonly around: Surroundings;
  readonly velocity: Field<Vector>;
  readonly pressure: Field<Scalar>;
}

/** In lattice units: the most viscosity that a link bears by itself, and the most with its neighbours' help. */
export const kineticLimits = { compact: 1 / 8, stable: 0.4 };

/**
 * The odd part of Eq. 8 and its term in A, which come to μ c·(c·∇)u. The paper takes 1/6 of viscosity from the link's two
 * ends and the rest from central differences; here the ends give all that they stably can.
 */
function viscousFlux({ context, around, velocity }: KineticFlow, cell: Reader, c: Offset): Scalar {
  const viscosity = context.world.field(Viscosity);
  const { compact } = kineticLimits;
  const back = c.map((part) => 0 - part);
  const end = (at: Reader): { near: Scalar; slope: Scalar; wide: Scalar } => {
    const [ahead, behind] = [c, back].map((way) => new Link(around, at, way).stretching(velocity));
    const slope = math`0.5 * (${ahead} + ${behind})`;
    const own = at.read(viscosity);
    // Averaged as the slope is, or a stiff cell would resist the shear of a soft one beside it.
    const [next, last] = [c, back].map((way) => around.beside(at, viscosity, way));
    const mean = math`4 / (2 / ${own} + (1 / ${next} + 1 / ${last}))`;
    return { near: math`min(${own}, ${compact})`, slope, wide: math`max(${mean} - ${compact}, 0) * ${slope}` };
  };
  const link = new Link(around, cell, c);
  const [here, there, stretching] = [end(cell), end(shifted(cell, c)), link.stretching(velocity)];
  // The mean that comes nearest to the viscosity at the two cells' mean stress.
  const near = thickens(context.world.all(Fluid)[0].law)
    ? math`0.5 * (${here.near} + ${there.near})`
    : math`2 * (${here.near} * ${there.near}) / (${here.near} + ${there.near})`;
  // Where viscosity is too low for the speed, this is the damping of third-order upwinding.
  const damping = math`max(min(abs(${dot(c, link.middle(velocity))}) * ${1 / 3}, ${compact}) - ${near}, 0)`;
  const roughness = math`${stretching} - 0.5 * (${here.slope} + ${there.slope})`;
  return select(
    around.is('open', cell, c),
    math`${near} * ${stretching} + 0.5 * (${here.wide} + ${there.wide}) + ${damping} * ${roughness}`,
    math`${here.near} * ${stretching} + ${here.wide}`,
  );
}

/** Eq. 7. */
export function sumMomentum(flow: KineticFlow): System {
  const { context, set, around, velocity, pressure } = flow;
  const [force, viscosity] = [context.world.field(Force), context.world.field(Viscosity)];
  return {
    name: 'momentum',
    kind: 'cell',
    phase: 'collide',
    reads: [velocity, pressure, force, viscosity, ...around.fields],
    writes: [velocity],
    kernel(cell) {
      const gain = fromLinks(set, (c, number) => {
        const [link, pair] = [new Link(around, cell, c), number >> 1];
        const carried = math`${equilibrium(set, 0, link.middle(velocity)).even[pair]} * ${2 / (3 * set.pairs[pair].w)}`;
        return math`${link.push(force, pressure)} - ${carried} + 6 * ${viscousFlux(flow, cell, c)}`;
      });
      cell.add(velocity, gain);
    },
  };
}

/** Eqs. 6 and 9. Taking the new velocity keeps sound stable at any viscosity. */
export function sumPressure({ context, set, around, velocity, pressure }: KineticFlow): System {
  const force = context.world.field(Force);
  return {
    name: 'pressure',
    kind: 'cell',
    phase: 'stream',
    reads: [velocity, pressure, force, ...around.fields],
    writes: [pressure],
    kernel(cell) {
      const outflow = overLinks(set, (c) => {
        const link = new Link(around, cell, c);
        return math`${link.outflow(velocity)} + 0.5 * ${link.push(force, pressure)}`;
      });
      cell.add(pressure, math`${-1 / 3} * ${outflow}`);
    },
  };
}
