import { negate } from '../../src/plugin/index.js';
import type { Expression, Field, ListKernel, Row, Scalar, System, Vector } from '../../src/plugin/index.js';
import { derivatives } from './gradient.js';

/** Rows that gather forces and energy for the bodies that they belong to. */
export interface Carrier {
  readonly body: Field<Scalar>;
  readonly force: Field<Vector>;
  readonly energy: Field<Scalar>;
  /** The system that writes `force` before others add to it. */
  readonly opener: string;
}

export interface Contribution {
  readonly energy: Scalar;
  readonly force: Vector;
}

/** One kind of force. It becomes a system, and a term of the probe's energy. */
export interface Potential {
  readonly name: string;
  readonly on: Carrier;
  readonly reads: readonly Field[];
  evaluate(row: Row): Contribution;
}

/** An energy with its force, which is minus its gradient. */
export const descend = (energy: Scalar, variables: readonly Expression[]): Contribution => ({
  energy,
  force: derivatives(negate(energy), variables),
});

function adding(potential: Potential, part: keyof Contribution): ListKernel {
  const { name, on, reads, evaluate } = potential;
  return {
    name,
    kind: 'list',
    over: on.force.domain as ListKernel['over'],
    reads,
    adds: [on[part]],
    kernel: (row) => row.add(on[part] as Field, evaluate(row)[part]),
  };
}

export const forceSystem = (potential: Potential): System => ({
  ...adding(potential, 'force'),
  phase: 'refresh',
  after: [potential.on.opener],
});

export const energyKernel = (potential: Potential): ListKernel => adding(potential, 'energy');

export function zeroing(name: string, field: Field): ListKernel {
  return {
    name,
    kind: 'list',
    over: field.domain as ListKernel['over'],
    writes: [field],
    kernel: (row) => row.write(field, Array(field.components).fill(0)),
  };
}
