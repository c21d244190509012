import type { LatticeFlowData } from '../../components/index.js';
import { add, math } from '../../src/plugin/index.js';
import type { Field, List, Row, Scalar, System, Vector } from '../../src/plugin/index.js';

export const populationsOf = ({ populations, shares }: LatticeFlowData): Field<Vector>[] => [
  populations,
  ...shares.map((share) => share.populations),
];

/** A list system of the boundary phase, which may read and write all of the flow's populations. */
export function boundaryKernel(
  flow: LatticeFlowData,
  name: string,
  { list, fields }: { list: List; fields: readonly Field[] },
  kernel: (row: Row) => void,
  more: { reads?: readonly Field[]; writes?: readonly Field[] } = {},
): System {
  const reads = [
    ...fields,
    ...populationsOf(flow),
    ...flow.shares.map(({ fraction }) => fraction),
    ...(more.reads ?? []),
  ];
  return {
    name,
    kind: 'list',
    phase: 'boundary',
    over: list,
    reads,
    writes: [...populationsOf(flow), ...(more.writes ?? [])],
    kernel,
  };
}

/** A flow whose populations are not volumes says what each of their fields gains when a wall or an inlet moves fluid. */
export interface WeighedFlow extends LatticeFlowData {
  /** `present` holds the shares' fractions in the cell. */
  weigh?(volume: Scalar, parts: Vector, present: Vector): Vector;
}

/** Adds to one population of a cell. `parts` says how much of the amount is each share's fluid. */
export function addToPopulation(
  row: Row,
  flow: WeighedFlow,
  cell: Scalar,
  direction: Scalar,
  amount: Scalar,
  parts: Vector,
): void {
  const fields = populationsOf(flow);
  const present = (): Vector => flow.shares.map(({ fraction }) => row.gather(fraction, cell));
  (flow.weigh?.(amount, parts, present()) ?? [amount, ...parts]).forEach((gain, index) =>
    row.scatterComponent(
      fields[index],
      cell,
      direction,
      add(row.gatherComponent(fields[index], cell, direction), gain),
    ),
  );
}

/** Each share's fraction in what passes an opening: the cell's own going out, and the opening's fluid coming in. */
export function upwindFractions(
  row: Row,
  { shares }: LatticeFlowData,
  cell: Scalar,
  inflow: Scalar,
  fluid?: string,
): Scalar[] {
  return shares.map(
    (share) => math`${inflow} > 0 ? ${Number(share.fluid === fluid)} : ${row.gather(share.fraction, cell)}`,
  );
}
