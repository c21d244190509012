import { add, dot, less, math, max, minus, multiply, plus, repeat, select, sum } from '../../src/plugin/index.js';
import type { Expression, Field, Host, Row, Scalar, System, Vector } from '../../src/plugin/index.js';
import { nearestImage, slack } from '../ibm/index.js';
import { rangeOf } from './material.js';
import { findNeighbors } from './neighbors.js';
import { descend } from './potential.js';
import type { Carrier, Potential } from './potential.js';
import type { Setting } from './setting.js';
import { columnsOn } from './tables.js';

/** A potential with the systems that prepare what it reads. */
export interface Interaction {
  readonly systems: readonly System[];
  readonly potential: Potential;
}

interface Pairing {
  readonly name: string;
  readonly on: Carrier;
  readonly position: Field<Vector>;
  readonly reads: readonly Field[];
  /** Beyond this, the energy is zero. */
  range(): number;
  energy(row: Row, pair: readonly Expression[], squaredDistance: Expression): Scalar;
}

/** A potential between the rows of different bodies. Each of a pair gets half of its energy. */
function pairwise({ context, revision }: Setting, { name, on, position, reads, range, energy }: Pairing): Interaction {
  const { world, grid } = context;
  const list = world.createList(`${name} pairs`);
  const partner = columnsOn(world, list)('partner', 'scalar', 'integer');
  const span = world.field({ name: `${name} pairs`, shape: 2, type: 'integer', lifetime: 'derived' }, position.domain);
  let found = -1;
  const search = async (host: Host): Promise<void> => {
    const [owners] = await host.read(on.body);
    const { starts, partners } = findNeighbors(grid, await host.read(position), owners, range() + 2 * slack);
    await host.resize(list, partners.length);
    (await host.write(partner))[0].set(partners);
    const [firsts, counts] = await host.write(span);
    firsts.set(starts.subarray(0, -1));
    for (let row = 0; row < counts.length; row++) counts[row] = starts[row + 1] - starts[row];
    found = revision();
  };
  const neighbors: System = {
    name: `${name}-neighbors`,
    kind: 'host',
    phase: 'refresh',
    after: ['membrane-sorting'],
    reads: [position, on.body],
    writes: [partner, span],
    run: (host) => (found === revision() ? undefined : search(host)),
  };
  const evaluate: Potential['evaluate'] = (row) => {
    const [[first, count], own] = [row.read(span), row.read(position)];
    const [total, ...force] = repeat(count, [0, ...own.map(() => 0)], (turn, sums) => {
      const other = row.gather(partner, add(first, turn));
      const gap = nearestImage(grid, minus(own, row.gather(position, other)));
      const part = descend(energy(row, [row.index, other], dot(gap, gap)), own);
      return plus(sums, [part.energy, ...part.force]);
    });
    return { energy: multiply(0.5, total), force };
  };
  return { systems: [neighbors], potential: { name, on, reads: [...reads, position, span, partner], evaluate } };
}

/** In σ. The attraction there is a hundredth of its greatest. */
const cutoff = 2.7;

/** Eq. 17 of Chimura, Yoshino and Murayama, between the bodies' centres. Unlike bodies mix by Lorentz and Berthelot. */
export function lennardJones(setting: Setting): Interaction {
  const { bodies } = setting.tables;
  const { epsilon, sigma } = bodies.material;
  return pairwise(setting, {
    name: 'membrane-lennard-jones',
    on: bodies,
    position: bodies.center,
    reads: [epsilon, sigma],
    range: () => cutoff * Math.max(0, ...setting.roster.skins.map(({ data }) => data.lennardJones?.sigma.number ?? 0)),
    energy(row, [a, b], squaredDistance) {
      const depth = math`sqrt(${row.gather(epsilon, a)} * ${row.gather(epsilon, b)})`;
      const square = math`(0.5 * (${row.gather(sigma, a)} + ${row.gather(sigma, b)}))^2`;
      // A body without the potential may hold another one at its very centre.
      const ratio = math`${square} / max(${squaredDistance}, 0.01 * ${square})`;
      const well = math`4 * ${depth} * (${ratio}^6 - ${ratio}^3 - ${cutoff ** -12 - cutoff ** -6})`;
      return select(less(cutoff ** -2, ratio), well, 0);
    },
  });
}

/** Soft and smooth. Two flat membranes that touch hold an energy per area of about their strength. */
export function repulsion(setting: Setting, share = setting.tables.points.share): Interaction {
  const { points, bodies } = setting.tables;
  const { repulsion: strength, repulsionRange } = bodies.material;
  return pairwise(setting, {
    name: 'membrane-repulsion',
    on: points,
    position: points.position,
    reads: [points.body, share, strength, repulsionRange],
    range: () => Math.max(0, ...setting.roster.skins.map(rangeOf)),
    energy(row, pair, squaredDistance) {
      const ofBodies = (field: Field<Scalar>): Expression[] =>
        pair.map((point) => row.gather(field, row.gather(points.body, point)));
      const [[a, b], [near, far]] = [pair.map((point) => row.gather(share, point)), ofBodies(repulsionRange)];
      const range = max(near, far);
      const depth = math`0.5 * ${sum(ofBodies(strength))} * (${a} * ${b}) / ${range}^${points.position.components - 1}`;
      return math`${depth} * max(0, 1 - ${squaredDistance} / ${range}^2)^3`;
    },
  });
}
