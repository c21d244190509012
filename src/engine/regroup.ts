import type { Numbers } from '../backends/arena.js';
import { forEachRowOf, ordinalIn, overlapOf, volumeOf } from './box.js';
import type { Box } from './box.js';
import type { Ranks } from './ranks.js';

// Here an array holds the cells of a box without padding: x fastest, and the components of a cell side by side.

/** Each rank's box. One without a box has or gets nothing. */
export type Boxes = (rank: number) => Box | undefined;

const arrayLike = <Values extends Numbers>(values: Values, length: number): Values =>
  new (values.constructor as new (length: number) => Values)(length);

function copyOverlap(source: Numbers, from: Box, target: Numbers, to: Box, components: number): void {
  const shared = overlapOf(from, to);
  forEachRowOf(shared, (coordinates) => {
    const start = components * ordinalIn(from, coordinates);
    target.set(source.subarray(start, start + components * shared.size[0]), components * ordinalIn(to, coordinates));
  });
}

/** Turns the cells that each rank has into those that it wants. */
export function regroup<Values extends Numbers>(
  ranks: Ranks,
  values: Values,
  components: number,
  had: Boxes,
  wanted: Boxes,
): Values {
  const sharedBy = (sender: number, receiver: number): Box | undefined => {
    const [from, to] = [had(sender), wanted(receiver)];
    const shared = from && to && overlapOf(from, to);
    return shared && volumeOf(shared) ? shared : undefined;
  };
  const [own, goal] = [had(ranks.rank), wanted(ranks.rank)];
  const parcels = Array.from({ length: ranks.count }, (_, rank) => {
    const shared = rank !== ranks.rank && sharedBy(ranks.rank, rank);
    if (!shared) return undefined;
    const parcel = arrayLike(values, components * volumeOf(shared));
    copyOverlap(values, own!, parcel, shared, components);
    return parcel;
  });
  const result = arrayLike(values, goal ? components * volumeOf(goal) : 0);
  if (own && goal) copyOverlap(values, own, result, goal, components);
  ranks
    .deliver(parcels)
    .forEach((parcel, rank) => parcel && copyOverlap(parcel, sharedBy(rank, ranks.rank)!, result, goal!, components));
  return result;
}

/** Cuts a box into boxes of whole rows, with about this many cells at most, whose cells follow one another. */
export function* slabsOf({ first, size }: Box, cells: number): Generator<Box> {
  const axis = size.length > 2 && size[0] * size[1] <= cells ? 2 : 1;
  const thickness = Math.max(1, Math.floor(cells / (axis > 1 ? size[0] * size[1] : size[0])));
  for (let z = 0; z < (axis > 1 ? 1 : (size[2] ?? 1)); z++) {
    for (let layer = 0; layer < size[axis]; layer += thickness) {
      yield {
        first: first.map((value, each) => value + (each === axis ? layer : each > axis ? z : 0)),
        size: size.map((side, each) => (each === axis ? Math.min(thickness, side - layer) : each > axis ? 1 : side)),
      };
    }
  }
}
