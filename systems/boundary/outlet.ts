import { inertiaOf } from '../../components/index.js';
import type { LatticeFlowData, Patch } from '../../components/index.js';
import { add, math, Reduction, scale, subtract, sum } from '../../src/plugin/index.js';
import type { Context, Expression, Row, Scalar, System, Vector } from '../../src/plugin/index.js';
import { outletPressure } from '../flow/background.js';
import { forEachCellOf, forEachCrossing } from './crossings.js';
import { addToPopulation, boundaryKernel, upwindFractions } from './populations.js';
import { Table } from './table.js';

/** Anti-bounce-back, which holds the pressure halfway along each link. */
function shapeOutlet(context: Context, flow: LatticeFlowData, patch: Patch): System[] {
  const name = `outlet.${patch.name}`;
  const table = new Table(context, name, { cell: 'integer', inward: 'integer', w: 'real' }, (addRow) =>
    forEachCrossing(context, flow.set, patch, ({ cell, direction: { w, opposite } }) =>
      addRow({ cell, inward: opposite, w }),
    ),
  );
  const drain = boundaryKernel(flow, name, table, (row) => {
    const { cell, inward, w } = table.read(row);
    const here = row.cell(context.grid, cell);
    const [stiffness, density] = [inertiaOf(flow).stiffness(here), inertiaOf(flow).density(here)];
    const level = math`(${outletPressure(context, patch)} + (${stiffness} - ${density}) / 3) / ${density}`;
    const amount = math`6 * ${w} * ${level} - 2 * ${row.gatherComponent(flow.populations, cell, inward)}`;
    addToPopulation(
      row,
      flow,
      cell,
      inward,
      amount,
      scale(amount, upwindFractions(row, flow, cell, amount, patch.outlet!.fluid)),
    );
  });
  return [table.layout, drain];
}

/**
 * The populations that enter are copied from the next cell in, then shifted so that the pressure, continued in a
 * straight line, has its value on the face. That is exact for developed flow.
 *
 * A convective outlet (Lou, Guo and Shi 2013; Saito and others, Eq. 46) moves towards those values at the speed of the
 * outflow. It holds only the mean pressure, which lets drops and eddies keep theirs; with no such hold, a viscous
 * channel would fill up without end.
 */
function faceOutlet(context: Context, flow: LatticeFlowData, patch: Patch): System[] {
  const { grid, world } = context;
  const { set, populations } = flow;
  const { axis, sign } = patch.side!;
  const name = `outlet.${patch.name}`;
  const entering = set.directions.filter(({ c }) => c[axis] === -sign);
  const table = new Table(context, name, { cell: 'integer', inner: 'integer' }, (addRow) =>
    forEachCellOf(context, patch, (cell) => {
      const inner = cell - sign * grid.strides[axis];
      addRow({ cell, inner: grid.isOpen(inner) ? inner : cell });
    }),
  );

  const stiffnessAt = (row: Row, cell: Scalar): Scalar => inertiaOf(flow).stiffness(row.cell(grid, cell));

  /** The copies, the density that the cell then lacks, and the speed of the outflow. */
  const extrapolate = (row: Row): { copies: Expression[]; lack: Scalar; speed: Scalar } => {
    const { cell, inner } = table.read(row);
    const [here, inside] = [row.gather(populations, cell), row.gather(populations, inner)];
    const copied = set.map((direction) => (entering.includes(direction) ? inside : here)[direction.index]);
    const wanted = math`2 * ${outletPressure(context, patch)} + ${stiffnessAt(row, inner)} * ${set.zerothMoment(inside)} / 3`;
    const lack = math`${wanted} / ${stiffnessAt(row, cell)} - ${set.zerothMoment(copied)}`;
    return {
      copies: entering.map(({ index }) => inside[index]),
      lack,
      speed: math`${sign} * ${set.firstMoment(inside)[axis]}`,
    };
  };
  const shifted = (copies: Vector, lack: Scalar): Scalar[] =>
    entering.map(({ w }, each) => math`${copies[each]} + ${6 * w} * ${lack}`);
  const earlier = world.field({ name: 'earlier', shape: entering.length }, table.list);
  const approach = (row: Row, targets: Vector, rate: Scalar): void => {
    const values = row
      .read(earlier)
      .map((old, each) => add(old, math`(${world.time} < 1 ? 1 : ${rate}) * (${targets[each]} - ${old})`));
    row.write(earlier, values);
    const { cell } = table.read(row);
    const amounts = entering.map(({ index }, each) =>
      subtract(values[each], row.gatherComponent(populations, cell, index)),
    );
    const fractions = upwindFractions(row, flow, cell, sum(amounts), patch.outlet!.fluid);
    entering.forEach(({ index }, each) =>
      addToPopulation(row, flow, cell, index, amounts[each], scale(amounts[each], fractions)),
    );
  };

  const access = { reads: [earlier], writes: [earlier] };

  if (patch.outlet!.pressure) {
    const hold = (row: Row): void => {
      const { copies, lack } = extrapolate(row);
      // Going all the way at once would sustain the lattice's step-to-step flicker.
      approach(row, shifted(copies, lack), 0.5);
    };
    return [table.layout, boundaryKernel(flow, name, table, hold, access)];
  }

  const [totalLack, totalSpeed, totalSoftness] = [new Reduction(), new Reduction(), new Reduction()];
  const count = math`max(${table.list.size}, 1)`;
  const softness = (row: Row): Scalar => math`1 / ${stiffnessAt(row, table.read(row).cell)}`;
  const survey = (row: Row): void => {
    const { lack, speed } = extrapolate(row);
    row.reduce(totalLack, lack);
    if (flow.inertia) row.reduce(totalSoftness, softness(row));
    row.reduce(totalSpeed, math`abs(${speed})`);
  };
  const convect = (row: Row): void => {
    const { copies, speed } = extrapolate(row);
    // Beside a wall the fluid hardly moves, and the populations there would never follow.
    const courant = math`max(${speed}, ${totalSpeed} / ${count})`;
    // One shift of pressure for the whole face: each cell takes of the lack as it is soft.
    const lack = math`${softness(row)} * ${totalLack} / ${flow.inertia ? totalSoftness : count}`;
    approach(row, shifted(copies, lack), math`${courant} / (1 + ${courant})`);
  };
  return [
    table.layout,
    boundaryKernel(flow, `${name}.survey`, table, survey),
    boundaryKernel(flow, name, table, convect, access),
  ];
}

export const outlet = (context: Context, flow: LatticeFlowData, patch: Patch): System[] =>
  (patch.side ? faceOutlet : shapeOutlet)(context, flow, patch);
