import type { Numbers } from '../backends/arena.js';
import type { Grid } from './domain.js';
import { Requests } from './requests.js';
import type { Places } from './requests.js';

/**
 * For host code that reads neighbours: gives a function that fills an array's ghost cells, to a depth, from across
 * periodic faces and from other ranks. Those beyond other faces, or along an axis of one cell, are left alone.
 */
export function haloFiller(grid: Grid, depth = 1): (values: Numbers | Uint8Array) => void {
  const { size, periodic, ranks } = grid;
  if (!grid.split && !periodic.includes(true)) return () => undefined;
  const requests = new Requests(grid);
  const pairs: number[] = [];
  grid.forEachInHalo((ghost, coordinates) => {
    if (coordinates.some((value, axis) => (value < 0 || value >= size[axis]) && (!periodic[axis] || size[axis] < 2)))
      return;
    const source = grid.wrap(coordinates);
    const owner = grid.ownerOf(source);
    if (owner === ranks.rank) pairs.push(grid.index(source), ghost);
    else requests.add(ghost, 0, owner, source);
  }, depth);
  const local = Int32Array.from(pairs);
  pairs.length = 0;
  const { copies, originals } = requests.settle();
  const [outgoing, incoming] = [originals, copies].map(({ indices }) => new Float64Array(indices.length));
  const messages = ({ stretches }: Places, { buffer }: Float64Array): { peer: number; bytes: Uint8Array }[] =>
    stretches.map(({ peer, first, last }) => ({ peer, bytes: new Uint8Array(buffer, 8 * first, 8 * (last - first)) }));
  const channel = ranks.channel(messages(originals, outgoing), messages(copies, incoming));
  return (values) => {
    for (let row = 0; row < outgoing.length; row++) outgoing[row] = values[originals.indices[row]];
    channel.start();
    for (let at = 0; at < local.length; at += 2) values[local[at + 1]] = values[local[at]];
    channel.finish();
    for (let row = 0; row < incoming.length; row++) values[copies.indices[row]] = incoming[row];
  };
}
