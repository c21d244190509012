import { Velocity } from '../../components/index.js';
import type { Patch } from '../../components/index.js';
import { clamp, dot, math, multiply, plus, scale, subtract } from '../../src/plugin/index.js';
import type { Field, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import { along, forEachCrossing } from '../boundary/crossings.js';
import { latticeBoundaries } from '../boundary/index.js';
import { addToPopulation, boundaryKernel, upwindFractions } from '../boundary/populations.js';
import type { WeighedFlow } from '../boundary/populations.js';
import { Table } from '../boundary/table.js';
import { outletPressure } from '../flow/background.js';
import type { Momentum } from './momentum.js';

/** How an outlet feels the pressure. */
export interface Gauge {
  readonly reads: readonly Field[];
  /** How much faster a cell's fluid must leave, for its pressure to fall to this one in a step. */
  relief(cell: Reader, pressure: Scalar): Scalar;
}

/**
 * Bounce-back from a surface that moves with the fluid beside it, and faster where the pressure is too high. Copying
 * populations from further in would not do, as the density may differ threefold from one cell to the next.
 */
function outlet({ phase }: Momentum, flow: WeighedFlow, gauge: Gauge, patch: Patch): System[] {
  const { context } = phase;
  const { grid } = context;
  const { side } = patch;
  const name = `outlet.${patch.name}`;
  const velocity = context.world.field(Velocity);
  const columns = {
    cell: 'integer',
    beside: 'integer',
    inward: 'integer',
    w: 'real',
    halves: { reals: 2 },
    c: { reals: grid.dimensions },
  } as const;
  const table = new Table(context, name, columns, (add) =>
    forEachCrossing(context, flow.set, patch, ({ cell, coordinates, direction }) => {
      const next = side
        ? grid.index(grid.wrap(along(coordinates, direction, 1).with(side.axis, coordinates[side.axis])))
        : cell;
      const { c, w, opposite } = direction;
      // A slanting link crosses the face between two cells. At the rim, the one that is left counts alone.
      const open = grid.isOpen(next);
      add({ cell, beside: open ? next : cell, inward: opposite, w, halves: open ? [0.5, 0.5] : [1, 0], c });
    }),
  );
  const grip = patch.outlet!.pressure ? 0.5 : 0.05;
  const drain = boundaryKernel(
    flow,
    name,
    table,
    (row) => {
      const { cell, beside, inward, w, halves, c } = table.read(row);
      const [own, other] = [cell, beside].map((index, each) => scale(halves[each], row.gather(velocity, index)));
      const relief = gauge.relief(row.cell(grid, cell), outletPressure(context, patch));
      const volume = math`-6 * ${w} * (${dot(c, plus(own, other))} + ${grip} * ${relief})`;
      const fractions = upwindFractions(row, flow, cell, volume, patch.outlet!.fluid);
      addToPopulation(row, flow, cell, inward, volume, scale(volume, fractions));
    },
    { reads: [velocity, ...gauge.reads] },
  );
  return [table.layout, drain];
}

/** Every patch, for populations that hold momentum and, if there are any, for those that hold C. */
export function diffuseBoundaries(momentum: Momentum, gauge: Gauge, order?: Field<Vector>): System[] {
  const { phase, set, populations } = momentum;
  const [light, heavy] = phase.densities;
  const flow: WeighedFlow = {
    set,
    populations,
    shares: [{ fluid: phase.mixture.fluids[1].name, fraction: phase.fraction, populations: order ?? populations }],
    weigh(volume, [second], [present]) {
      const marked = phase.marksFirst ? subtract(volume, second) : second;
      const density = phase.densityAt(clamp(phase.flip(present), 0, 1));
      if (order) return [multiply(density, volume), marked];
      // Here the populations bring the mass too. A liquid's would blow away the vapour beside an inlet, so it builds up.
      const mass = math`${light} * ${volume} + ${heavy - light} * ${marked}`;
      return [math`${volume} > 0 ? min(${mass}, 3 * ${density} * ${volume}) : ${mass}`];
    },
  };
  return latticeBoundaries(phase.context, flow, (_, __, patch) => outlet(momentum, flow, gauge, patch));
}
