import { Fluid, Interface, LatticeFlow } from '../../components/index.js';
import { List, quote } from '../engine/index.js';
import { significant } from '../units/index.js';
import type { Simulation, Summary } from './simulation.js';

/** A value that no flow can have. */
export interface Fault {
  readonly field: string;
  /** Completes "the field …". */
  readonly symptom: string;
  /** In the scene's units. A row of a list has none. */
  readonly position?: readonly number[];
  /** The cell or the row, for people. */
  readonly place: string;
}

export interface Divergence extends Fault {
  readonly step: number;
  readonly time: number;
  /** The likely cause, and its remedy. */
  readonly advice: string;
}

export class DivergedError extends Error {
  override readonly name = 'DivergedError';
  /** Of the last good state, when the run had an output folder. */
  summary?: Summary;

  constructor(
    readonly divergence: Divergence,
    si: boolean,
  ) {
    const { step, time, field, symptom, position, place, advice } = divergence;
    const where = position
      ? `at position (${position.map((value) => significant(value, 4)).join(', ')})${si ? ' m' : ''}, `
      : '';
    super(
      `The run diverged at step ${step}${si ? ` (${significant(time, 4)} s)` : ''}: ` +
        `the field ${quote(field)} ${symptom} ${where}in ${place}.\n${advice}`,
    );
  }
}

// Where lattice Boltzmann runs begin to be at risk, in lattice units.
const [riskyViscosity, riskyTension, riskySpeed] = [0.005, 0.1, 0.2];

/** `speed` is the greatest at the last good look, in cells a step. */
export function adviceFor({ world, units, prepared }: Simulation, fault: Fault, speed: number): string {
  const si = units.system === 'si';
  const shorterStep = si ? `set run.dt below its present ${significant(units.dt, 4)} s` : undefined;
  const advise = (cause: string, ...remedies: (string | undefined)[]): string =>
    `Likely cause: ${cause}.\nRemedy: ${remedies.filter(Boolean).join(', or ')}.`;
  if (!world.time.value)
    return advise(
      'the initial state is impossible',
      'check the initial speeds, and formulas that divide or take roots',
    );

  const own = world.fields.find(({ name, lifetime }) => name === fault.field && lifetime === 'state');
  if (own && !own.velocities && !(own.domain instanceof List)) {
    const writers = prepared.plan.schedule.systems.filter(({ writes = [], adds = [] }) =>
      [...writes, ...adds].includes(own),
    );
    const names = writers.map(({ name }) => quote(name)).join(', ');
    return advise(`a system that writes this field is unstable (${names})`, 'check its coefficients', shorterStep);
  }
  const flow = world.get(world.lattice, LatticeFlow);
  const viscosity = Math.min(
    ...world.all(Fluid).map((fluid) => fluid.viscosity.number / (flow?.inertia ? fluid.density.number : 1)),
  );
  if (flow && viscosity < riskyViscosity) {
    return advise(
      `the viscosity is too low for this grid (${significant(viscosity, 4)} in lattice units, a relaxation time of ${(0.5 + 3 * viscosity).toFixed(5)})`,
      'use more cells',
      'a higher viscosity',
      'lower speeds',
    );
  }
  const tension = Math.max(0, ...world.all(Interface).map((entry) => entry.tension.number));
  if (tension > riskyTension)
    return advise(
      `the surface tension is too strong for the time step (${significant(tension, 4)} in lattice units)`,
      shorterStep,
      'lower the tension',
    );
  if (speed < riskySpeed && prepared.context.bodies.size)
    return advise('a membrane or front is too stiff for the time step', shorterStep, 'make it softer');
  const before = speed >= riskySpeed ? ` (it had reached ${significant(speed, 4)} cells a step)` : '';
  return advise(
    `the flow is too fast for the time step${before}, or a formula has no finite value`,
    shorterStep,
    'lower the speeds and forces, to keep the flow under 0.1 cells a step',
  );
}
