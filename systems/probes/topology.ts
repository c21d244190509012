import { Fluid } from '../../components/index.js';
import { floor, math, multiply, range, Reduction, sum } from '../../src/plugin/index.js';
import type { CellKernel, Context, Grid, Host, Offset, Scalar, View } from '../../src/plugin/index.js';
import { findBlobs } from './blobs.js';
import type { Blob } from './blobs.js';

/** Steps between two looks. An interface moves a few cells in that time at most. */
const interval = 25;
/** Smaller specks come and go with the contour's position in the grid. */
const leastCells = 3;

/** For each of these blobs that overlaps several of the others, those others. */
function forks(blobs: readonly Blob[], others: readonly Blob[], cellCount: number): [Blob, Blob[]][] {
  const owners = new Int32Array(cellCount).fill(-1);
  others.forEach(({ cells }, number) => cells.forEach((cell) => (owners[cell] = number)));
  return blobs
    .map((blob): [Blob, Blob[]] => [
      blob,
      [...new Set(blob.cells.map((cell) => owners[cell]))].flatMap((owner) => others[owner] ?? []),
    ])
    .filter(([, overlapping]) => overlapping.length > 1);
}

function centerOf(grid: Grid, { cells, coordinates }: Blob): number[] {
  const totals = grid.size.map(() => 0);
  coordinates.forEach((value, index) => (totals[index % grid.dimensions] += value + 0.5));
  return grid.wrap(totals.map((total) => total / cells.length));
}

/** `history` is 1 where the second fluid is now, plus 2 where it was at the last look. */
function report({ world, grid, units }: Context, host: Host, history: ArrayLike<number>): void {
  const volumeOf = ({ cells }: Blob): number => cells.length * units.scale('volume');
  world.all(Fluid).forEach(({ name: fluid }, second) => {
    const [now, before] = [0, 1].map((bit) => {
      const inside = Uint8Array.from(history, (value) => Number(value >= 0 && ((value >> bit) & 1) === second));
      return findBlobs(grid, inside).filter(({ cells }) => cells.length >= leastCells);
    });
    const found = { 'break-up': forks(before, now, grid.cellCount), coalescence: forks(now, before, grid.cellCount) };
    for (const [type, cases] of Object.entries(found)) {
      for (const [whole, parts] of cases) {
        const position = centerOf(grid, whole).map((value) => value * units.dx);
        const volumes = parts.map(volumeOf).sort((a, b) => b - a);
        host.emit({ type, fluid, position, volume: volumeOf(whole), parts: volumes, count: now.length });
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
    if (change.value && world.time.value) report(context, host, await host.sample(view));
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
