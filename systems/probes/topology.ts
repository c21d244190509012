import { Fluid } from '../../components/index.js';
import { floor, math, multiply, range, Reduction, sum, volumeOf } from '../../src/plugin/index.js';
import type { CellKernel, Context, Grid, Host, Offset, Scalar, View } from '../../src/plugin/index.js';
import { findBlobParts, totalsOf } from './blob-parts.js';

/** Steps between two looks. An interface moves a few cells in that time at most. */
const interval = 25;
/** Smaller specks come and go with the contour's position in the grid. */
const leastCells = 3;

/** A blob's cells on this rank, and its size and middle on all. */
interface Body {
  readonly cells: readonly number[];
  readonly count: number;
  readonly center: readonly number[];
}

function bodiesOf(grid: Grid, inside: Uint8Array): Body[] {
  const blobs = findBlobParts(grid, inside);
  const sums = totalsOf(grid, blobs, ({ cells, coordinates }) => {
    const totals = grid.size.map(() => 0);
    coordinates.forEach((value, index) => (totals[index % grid.dimensions] += value + 0.5));
    return [cells.length, ...totals];
  });
  return sums
    .map(([count, ...totals], number) => ({
      cells: blobs[number].cells,
      count,
      center: grid.wrap(totals.map((total) => total / count)),
    }))
    .filter(({ count }) => count >= leastCells);
}

/** For each of these bodies that overlaps several of the others, those others. */
function forks({ ranks, block }: Grid, bodies: readonly Body[], others: readonly Body[]): [Body, Body[]][] {
  const owners = new Int32Array(volumeOf(block)).fill(-1);
  others.forEach(({ cells }, number) => cells.forEach((cell) => (owners[cell] = number)));
  const met = ranks.gather(bodies.map(({ cells }) => [...new Set(cells.map((cell) => owners[cell]))]));
  return bodies
    .map((body, number): [Body, Body[]] => [
      body,
      [...new Set(met.flatMap((onRank) => onRank[number]))].flatMap((owner) => others[owner] ?? []),
    ])
    .filter(([, overlapping]) => overlapping.length > 1);
}

/** In this rank's block, `history` is 1 where the second fluid is now, plus 2 where it was at the last look. */
function report({ world, grid, units }: Context, host: Host, history: ArrayLike<number>): void {
  const sizeOf = ({ count }: Body): number => count * units.scale('volume');
  world.all(Fluid).forEach(({ name: fluid }, second) => {
    const [now, before] = [0, 1].map((bit) =>
      bodiesOf(
        grid,
        Uint8Array.from(history, (value) => Number(value >= 0 && ((value >> bit) & 1) === second)),
      ),
    );
    const found = { 'break-up': forks(grid, before, now), coalescence: forks(grid, now, before) };
    for (const [type, cases] of Object.entries(found)) {
      for (const [whole, parts] of cases) {
        const position = whole.center.map((value) => value * units.dx);
        const volumes = parts.map(sizeOf).sort((a, b) => b - a);
        host.emit({ type, fluid, position, volume: sizeOf(whole), parts: volumes, count: now.length });
      }
    }
  });
}

/**
 * Emits `break-up` and `coalescence` in any scene of two fluids. Each look is two light sweeps that count the Euler
 * characteristic; drops are traced on the host only when that has changed.
 */
export function watchTopology(context: Context): void {
  const { world, grid } = context;
  const fluids = world.all(Fluid);
  const fraction = fluids.length === 2 && context.fields.get(`fraction.${fluids[1].name}`);
  if (!fraction) return;
  const history = world.field({ name: 'drop history', shape: 'scalar', outside: 'kept' });
  const older = (value: Scalar): Scalar => floor(multiply(0.5, value));
  const newer = (value: Scalar): Scalar => math`${value} - 2 * ${older(value)}`;
  const change = new Reduction();
  const corners = range(2 ** grid.dimensions);
  const offsetOf = (corner: number): Offset => grid.size.map((_, axis) => (corner >> axis) & 1);

  const record: CellKernel = {
    name: 'drop-history',
    kind: 'cell',
    reads: [...world.fieldsOn(grid)],
    writes: [history],
    kernel: (cell) =>
      cell.write(history, math`(${fraction.value(cell) as Scalar} > 0.5) + 2 * ${newer(cell.read(history))}`),
  };
  const count: CellKernel = {
    name: 'euler-characteristic',
    kind: 'cell',
    reads: [history],
    kernel(cell) {
      // Points, less edges, plus squares, less cubes: those that start in this cell and lie wholly in the fluid.
      const characteristic = (inside: (value: Scalar) => Scalar): Scalar =>
        sum(
          corners.map((box) => {
            const members = corners.filter((corner) => (corner & box) === corner);
            const sign = (-1) ** Math.log2(members.length);
            return members.reduce(
              (all: Scalar, corner) => multiply(all, inside(cell.read(history, offsetOf(corner)))),
              sign,
            );
          }),
        );
      cell.reduce(change, math`${characteristic(newer)} - ${characteristic(older)}`);
    },
  };
  const task = [record, count];
  const view: View = { name: history.name, shape: 'scalar', value: (cell) => cell.read(history), closed: -1 };
  const look = async (host: Host): Promise<void> => {
    await host.run(task);
    if (change.value && world.time.value) report(context, host, await host.sampleBlock(view));
  };
  context.addSystem({
    name: 'drop-events',
    kind: 'host',
    phase: 'prepare',
    reads: [history],
    writes: [history],
    tasks: [task],
    every: interval,
    run: look,
  });
}
