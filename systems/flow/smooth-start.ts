import { Force, Viscosity } from '../../components/index.js';
import type { LatticeFlowData, Patch } from '../../components/index.js';
import { add, dot, evaluate, haloFiller, math, plus, range, Reduction } from '../../src/plugin/index.js';
import type {
  CellKernel,
  Context,
  Direction,
  Grid,
  Numbers,
  Scalar,
  System,
  Vector,
  VelocitySet,
} from '../../src/plugin/index.js';
import { forEachCellOf } from '../boundary/crossings.js';
import { forEachLink } from '../boundary/links.js';
import { patchesOf } from '../boundary/patches.js';
import { populationsOf } from '../boundary/populations.js';
import { equilibrium } from '../collision/equilibrium.js';
import { fromSecondMoment, weighParts } from '../collision/relaxation.js';
import { linkedAxes } from '../host/grids.js';
import { onGrain } from '../recolor/index.js';
import { outletPressure } from './background.js';
import { solvePoisson } from './start-pressure.js';

/**
 * At equilibrium a few moments say all there is to say, so the populations' arrays hold those, and the rest of them
 * serve as work space. That first holds the acceleration, and in the end the pressure and the strain rate.
 */
function slots<Item>(
  items: readonly Item[],
  dimensions: number,
): { excess: Item; viscosity: Item; velocity: Item[]; work: Item[] } {
  const [excess, viscosity, ...others] = items;
  return { excess, viscosity, velocity: others.slice(0, dimensions), work: others.slice(dimensions) };
}

/** Where the strain rate's entry lies among the work arrays, after the pressure. */
const strainSlot = (a: number, b: number): number => 1 + Math.min(a, b) + (Math.max(a, b) * (Math.max(a, b) + 1)) / 2;

/** Visits each row with the derivative of each velocity component along each axis, one-sided next to closed cells. */
function forEachDerivative(
  grid: Grid,
  velocity: readonly Numbers[],
  visit: (row: number, slopes: Float64Array, component: number, axis: number) => void,
): void {
  const axes = linkedAxes(grid);
  const slopes = new Float64Array(grid.block.size[0]);
  grid.forEachRun((row) => {
    for (const axis of axes) {
      for (let component = 0; component < velocity.length; component++) {
        differentiate(slopes, velocity[component], grid.labels!, row, grid.strides[axis]);
        visit(row, slopes, component, axis);
      }
    }
  });
}

function differentiate(slopes: Float64Array, values: Numbers, labels: Uint16Array, row: number, stride: number): void {
  for (let x = 0, cell = row; x < slopes.length; x++, cell++) {
    const ahead = cell + stride;
    const behind = cell - stride;
    if (!(labels[ahead] | labels[behind])) slopes[x] = 0.5 * (values[ahead] - values[behind]);
    else slopes[x] = values[labels[ahead] ? cell : ahead] - values[labels[behind] ? cell : behind];
  }
}

/** What the acceleration carries into each cell, with its mean on each face, as a lattice at rest balances it. */
function addInflow(grid: Grid, target: Numbers, acceleration: Numbers, axis: number): void {
  const [labels, stride] = [grid.labels!, grid.strides[axis]];
  grid.forEachRun((row, _, width) => {
    for (let cell = row; cell < row + width; cell++) {
      if (labels[cell]) continue;
      const behind = labels[cell - stride] ? 0 : acceleration[cell] + acceleration[cell - stride];
      const ahead = labels[cell + stride] ? 0 : acceleration[cell] + acceleration[cell + stride];
      target[cell] += 0.5 * (behind - ahead);
    }
  });
}

/** Closed cells must hold zero. */
function removeMean(grid: Grid, values: Numbers): void {
  const [labels, starts] = [grid.labels!, [] as number[]];
  let count = 0;
  grid.forEachRun((row, _, width) => {
    starts.push(row);
    for (let cell = row; cell < row + width; cell++) if (!labels[cell]) count++;
  });
  const mean = grid.ranks.sum(values, { starts, width: grid.block.size[0] }) / grid.ranks.total([count])[0];
  grid.forEachRun((row, _, width) => {
    for (let cell = row; cell < row + width; cell++) values[cell] -= mean;
  });
}

const outletsOf = (context: Context): { patch: Patch; pressure: number }[] =>
  patchesOf(context).flatMap((patch) =>
    patch.outlet ? { patch, pressure: evaluate(outletPressure(context, patch)) } : [],
  );

/** Turns the acceleration in the work arrays into the pressure that keeps it free of divergence. */
function findPressure(context: Context, set: VelocitySet, work: Numbers[], wrap: (values: Numbers) => void): void {
  const { grid } = context;
  const source = work[grid.dimensions];
  source.fill(0);
  for (const axis of linkedAxes(grid)) {
    wrap(work[axis]);
    addInflow(grid, source, work[axis], axis);
  }
  const held: number[] = [];
  for (const { patch, pressure } of outletsOf(context)) {
    const hold = (cell: number, axis: number, sign: number): void => {
      held.push(cell);
      source[cell] += 2 * pressure - sign * work[axis][cell];
    };
    const { side, label, shape } = patch;
    const onLink = (cell: number, _: number, { c }: Direction): void => {
      const axis = c.findIndex(Boolean);
      if (axis === c.findLastIndex(Boolean)) hold(cell, axis, c[axis]);
    };
    if (side) forEachCellOf(context, patch, (cell) => hold(cell, side.axis, side.sign));
    else forEachLink(grid, set, [label], onLink, shape!.bounds);
  }
  solvePoisson({ grid, source, held }, work[0], [work[1], work[grid.dimensions + 1]]);
  if (!grid.ranks.any(held.length > 0)) removeMean(grid, work[0]);
}

function findPressureAndStrain(context: Context, set: VelocitySet, arrays: readonly Numbers[], moving: boolean): void {
  const { grid } = context;
  const { velocity, work } = slots(arrays, grid.dimensions);
  const wrap = haloFiller(grid);
  if (moving) {
    velocity.forEach(wrap);
    forEachDerivative(grid, velocity, (row, slopes, component, axis) => {
      const [acceleration, speed] = [work[component], velocity[axis]];
      for (let x = 0; x < slopes.length; x++) acceleration[row + x] -= speed[row + x] * slopes[x];
    });
  }
  findPressure(context, set, work, wrap);
  for (const values of work.slice(1, strainSlot(0, grid.dimensions))) values.fill(0);
  if (!moving) return;
  forEachDerivative(grid, velocity, (row, slopes, component, axis) => {
    const [strain, share] = [work[strainSlot(component, axis)], component === axis ? 1 : 0.5];
    for (let x = 0; x < slopes.length; x++) strain[row + x] += share * slopes[x];
  });
}

/**
 * Gives populations at equilibrium the pressure of the incompressible equations, ∇²p = ∇·(F − u·∇u), and the viscous
 * stress of their velocity (Skordos 1993). Without the first they ring with sound; without the second they jump from
 * step to step (Bellotti 2024). The velocity and the volume fractions stay as they are.
 */
export function smoothStart(context: Context, flow: LatticeFlowData): System {
  const { set, populations, shares } = flow;
  const { world, grid } = context;
  const [force, viscosity] = [world.field(Force), world.field(Viscosity)];
  const [speedSquared, forceSquared] = [new Reduction('maximum'), new Reduction('maximum')];
  const changed = populationsOf(flow);
  const axes = range(grid.dimensions);

  const pack: CellKernel = {
    name: 'start-moments',
    kind: 'cell',
    reads: [populations, force, viscosity],
    writes: [populations],
    kernel(cell) {
      const f = cell.read(populations);
      const [u, pull] = [set.firstMoment(f), cell.read(force)];
      const values = [set.zerothMoment(f), cell.read(viscosity), ...u, ...pull];
      cell.reduce(speedSquared, dot(u, u));
      cell.reduce(forceSquared, dot(pull, pull));
      cell.write(
        populations,
        set.map(({ index }) => values[index] ?? 0),
      );
    },
  };

  const stressOf = (work: Vector, dynamic: Scalar): Scalar[][] => {
    const strain = axes.map((a) => axes.map((b) => work[strainSlot(a, b)]));
    const size = math`sqrt(${dot(strain.flat(), strain.flat())}) + 1e-30`;
    // Across a jump in the velocity, no relaxation time can gather more stress than the jump itself holds.
    return weighParts(strain, math`-2 / 3 * min(3 * ${dynamic} + 0.5, sqrt(${speedSquared}) / ${size})`, 0);
  };

  const unpack: CellKernel = {
    name: 'start-populations',
    kind: 'cell',
    reads: changed,
    writes: changed,
    kernel(cell) {
      const { excess, viscosity: dynamic, velocity, work } = slots(cell.read(populations), grid.dimensions);
      const total = math`${excess} + 3 * ${work[0]}`;
      const { even, odd } = equilibrium(set, total, velocity);
      cell.write(
        populations,
        set.join({ even: plus(even, fromSecondMoment(set, stressOf(work, dynamic))), odd }, total),
      );
      for (const share of shares) {
        // Recolouring keeps only the sum of a share's populations, so one of them can take the whole change.
        const values = cell.read(share.populations);
        const gain = onGrain(math`3 * ${work[0]} * ${set.zerothMoment(values)} / (1 + ${excess})`);
        cell.write(share.populations, values.with(0, add(values[0], gain)));
      }
    },
  };

  const [before, after] = [[pack], [unpack]];
  return {
    name: 'smooth-start',
    kind: 'host',
    phase: 'start',
    before: ['half-force'],
    writes: changed,
    tasks: [before, after],
    blockwise: true,
    async run(host) {
      await host.run(before);
      const moving = speedSquared.value > 0;
      const driven = forceSquared.value > 0 || outletsOf(context).some(({ pressure }) => pressure);
      if (moving || driven) findPressureAndStrain(context, set, await host.write(populations), moving);
      await host.run(after);
    },
  };
}
