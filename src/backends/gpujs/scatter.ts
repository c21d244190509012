import { isComputed } from '../../kernel/program.js';
import type { Place } from '../../kernel/program.js';
import { paddedLength } from './machine.js';
import type { Shape } from './machine.js';
import type { Plan, Write } from './plan.js';

/** Scatters, turned round into a chain of links for each element that they reach. */
export interface Chains {
  readonly heads: Float32Array;
  /** Four components: the row, the output, whether it adds, and the next link or −1. */
  readonly links: Float32Array;
}

/** `listed` holds the plan's outputs for `size` rows. Each chain keeps the order of the rows, as a CPU does. */
export function invert(
  plan: Plan,
  { stores, first }: Write,
  target: Shape,
  listed: Shape & { readonly values: Float32Array },
  size: number,
): Chains {
  const { length, lanes = 1, values } = listed;
  const reader = (part: Place['at'] | Place['component']): ((row: number) => number) => {
    if (!isComputed(part)) return (row) => (typeof part === 'number' ? part : row);
    const output = plan.outputs.lastIndexOf(part.value);
    return (row) => values[(Math.floor(output / lanes) * length + row) * lanes + (output % lanes)];
  };
  const places = stores.map(({ place }) => ({ at: reader(place.at), component: reader(place.component) }));
  const padded = paddedLength(size * stores.length);
  const heads = new Float32Array(target.length * target.components).fill(-1);
  const links = new Float32Array(4 * padded);
  for (let link = size * stores.length - 1; link >= 0; link--) {
    const [row, order] = [Math.floor(link / stores.length), link % stores.length];
    const element = places[order].component(row) * target.length + places[order].at(row);
    links[link] = row;
    links[padded + link] = first + order;
    links[2 * padded + link] = Number(stores[order].accumulate);
    links[3 * padded + link] = heads[element];
    heads[element] = link;
  }
  return { heads, links };
}
