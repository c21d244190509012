// How a field's numbers pass between its arrays, on one rank or several, and the one order in which they are saved.
import { Grid, grown, InputError, ordinalIn, overlapOf, quote, regroup, volumeOf, wholeBox } from '../engine/index.js';
import type { Box, Field, Host, List, Numbers, World } from '../engine/index.js';
import { slabsOf } from '../engine/regroup.js';

/** Fills `target` with saved numbers, from the one at `first` on. */
type Source = (first: number, target: Numbers) => void | Promise<void>;

/** Arrays move in pieces of about this many numbers, so that saving a grid takes no second grid of memory. */
const pieceLength = 2 ** 18;

const arrayLike = (values: Readonly<Numbers>, length: number): Numbers =>
  new (values.constructor as new (length: number) => Numbers)(length);

async function* readGrid(host: Host, field: Field, grid: Grid, margin: number): AsyncGenerator<Numbers> {
  const whole = grown(wholeBox(grid.size), () => margin);
  const arrays = await host.read(field);
  const buffer = arrayLike(arrays[0], Math.min(volumeOf(whole), Math.max(pieceLength, whole.size[0])));
  const territories = grid.blocks.map((_, rank) => grid.territory(margin, rank));
  for (const values of arrays) {
    for (const slab of slabsOf(whole, pieceLength)) {
      const had = (rank: number): Box => overlapOf(territories[rank], slab);
      let length = 0;
      grid.forEachRun(
        (start, _, width) => buffer.set(values.subarray(start, start + width), (length += width) - width),
        had(grid.ranks.rank),
      );
      const piece = buffer.subarray(0, length);
      yield grid.split ? regroup(grid.ranks, piece, 1, had, (rank) => (rank ? undefined : slab)) : piece;
    }
  }
}

async function writeGrid(host: Host, field: Field, grid: Grid, margin: number, source: Source): Promise<void> {
  const whole = grown(wholeBox(grid.size), () => margin);
  const own = grid.territory(Math.min(margin, grid.halo));
  const rows = { first: own.first.with(0, whole.first[0]), size: own.size.with(0, whole.size[0]) };
  // Rows follow one another in the file only within a plane, unless they are all of its rows.
  const longest = rows.size[1] < whole.size[1] ? Math.min(pieceLength, rows.size[0] * rows.size[1]) : pieceLength;
  const arrays = await host.write(field);
  const buffer = arrayLike(arrays[0], Math.min(volumeOf(rows), Math.max(longest, rows.size[0])));
  for (const [component, values] of arrays.entries()) {
    for (const slab of slabsOf(rows, longest)) {
      const piece = buffer.subarray(0, volumeOf(slab));
      await source(component * volumeOf(whole) + ordinalIn(whole, slab.first), piece);
      grid.forEachRun(
        (start, coordinates, width) => {
          const first = ordinalIn(slab, coordinates);
          values.set(piece.subarray(first, first + width), start);
        },
        overlapOf(own, slab),
      );
    }
  }
}

/** For each rank, where its rows of a divided list would be on one rank: in the order of their cells. */
async function rowNumbers(world: World, host: Host, list: List): Promise<number[][]> {
  const { grid } = world;
  const anchor = world.fieldsOn(list).find(({ type, lifetime }) => type === 'integer' && lifetime === 'derived');
  const cells = anchor ? Array.from((await host.read(anchor))[0], (index) => grid.coordinatesOf(index)) : [];
  const ordinals = cells.map((cell) => (grid.owns(cell) ? ordinalIn(wholeBox(grid.size), cell) : NaN));
  if (grid.ranks.any(!anchor || !ordinals.every((ordinal, row) => ordinal >= (ordinals[row - 1] ?? 0)))) {
    throw new InputError(
      `The state on ${quote(list.name)} cannot be saved or resumed on several ranks. Make the list's first integer ` +
        'field the index of its cells, in the order of grid.forEachCell, or run without --mpi.',
    );
  }
  const all = grid.ranks.gather(Float64Array.from(ordinals));
  const numbers = all.map((): number[] => []);
  all
    .flatMap((own, rank) => Array.from(own, (ordinal) => ({ ordinal, rank })))
    .sort((a, b) => a.ordinal - b.ordinal)
    .forEach(({ rank }, number) => numbers[rank].push(number));
  return numbers;
}

const isShared = ({ grid }: World, list: List): boolean => grid.split && list.divided;

/** Component by component. Each piece holds until the next is asked for, and only the leading rank's are complete. */
export async function* readField(world: World, host: Host, field: Field, margin: number): AsyncGenerator<Numbers> {
  const { domain } = field;
  if (domain instanceof Grid) return yield* readGrid(host, field, domain, margin);
  const numbers = isShared(world, domain) && (await rowNumbers(world, host, domain));
  for (const values of await host.read(field)) {
    const piece = arrayLike(values, domain.size.value);
    if (!numbers) piece.set(values);
    else
      world.grid.ranks
        .deliver([values])
        .forEach((part, rank) => part?.forEach((value, row) => (piece[numbers[rank][row]] = value)));
    yield piece;
  }
}

export async function writeField(
  world: World,
  host: Host,
  field: Field,
  { size: [count], margin }: { size: readonly number[]; margin: number },
  source: Source,
): Promise<void> {
  const { domain } = field;
  if (domain instanceof Grid) return writeGrid(host, field, domain, margin, source);
  const numbers = isShared(world, domain) && (await rowNumbers(world, host, domain))[world.grid.ranks.rank];
  if (!numbers) await host.resize(domain, count);
  else if (count !== domain.size.value)
    throw new InputError(
      `The saved state has ${count} rows of ${quote(domain.name)}, and the scene ${domain.size.value}. Use the scene that it came from.`,
    );
  for (const [component, values] of (await host.write(field)).entries()) {
    const piece = arrayLike(values, count);
    if (count) await source(component * count, piece);
    values.set(numbers ? numbers.map((number) => piece[number]) : piece);
  }
}
