import { cellIn, grown, ordinalIn } from './box.js';
import type { Box } from './box.js';
import type { Grid } from './domain.js';

/** Numbers in a grid's arrays, in the order in which they travel between this rank and its peers. */
export interface Places {
  readonly indices: Int32Array;
  readonly components: Int32Array;
  /** Each peer's stretch of those two. */
  readonly stretches: readonly { readonly peer: number; readonly first: number; readonly last: number }[];
}

/** Indices, by peer and then by component. */
type Sorted = readonly (readonly (ArrayLike<number> | undefined)[] | undefined)[];

function placesOf(sorted: Sorted): Places {
  const count = sorted.flat().reduce((total: number, part) => total + (part?.length ?? 0), 0);
  const [indices, components] = [new Int32Array(count), new Int32Array(count)];
  let last = 0;
  const stretches = sorted.flatMap((parts, peer) => {
    const first = last;
    parts?.forEach((part = [], component) => {
      indices.set(part, last);
      components.fill(component, last, (last += part.length));
    });
    return last > first ? { peer, first, last } : [];
  });
  return { indices, components, stretches };
}

/** Pairs numbers in this rank's halo with their originals on other ranks. */
export class Requests {
  private readonly copies: number[][][] = [];
  private readonly originals: number[][][] = [];
  private readonly held: Box[];

  constructor(private readonly grid: Grid) {
    this.held = grid.blocks.map((block) => grown(block, () => grid.halo));
  }

  /** `original` has the coordinates by which its owner knows it. */
  add(index: number, component: number, owner: number, original: readonly number[]): void {
    ((this.copies[owner] ??= [])[component] ??= []).push(index);
    ((this.originals[owner] ??= [])[component] ??= []).push(ordinalIn(this.held[owner], original));
  }

  /** Tells the owners. Gives this rank's copies, and those of its own numbers that others have copies of. */
  settle(): Record<'copies' | 'originals', Places> {
    const { grid } = this;
    const held = this.held[grid.ranks.rank];
    const asked = grid.ranks.deliver(this.originals.map((parts) => parts.map((part) => Int32Array.from(part))));
    const indexOf = (ordinal: number): number => grid.index(cellIn(held, ordinal));
    return {
      copies: placesOf(this.copies),
      originals: placesOf(asked.map((parts) => parts?.map((part) => part?.map(indexOf)))),
    };
  }
}
