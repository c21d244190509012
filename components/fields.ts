import { defineField } from '../src/plugin/index.js';
import type { Component, Field, Reader, Scalar, Vector, VelocitySet } from '../src/plugin/index.js';

// The fields through which flow models and other systems meet. All are in lattice units.

/** Per volume. Add to it in the `force` phase. */
export const Force = defineField({ name: 'force', shape: 'vector', lifetime: 'step' });

// The flow model writes these in the `moments` phase.
export const Velocity = defineField({ name: 'velocity', shape: 'vector', lifetime: 'step' });
export const Pressure = defineField({ name: 'pressure', shape: 'scalar', lifetime: 'step' });
/** Dynamic. */
export const Viscosity = defineField({ name: 'viscosity', shape: 'scalar', lifetime: 'step' });

/** Populations that hold one fluid's part of the flow's. */
export interface Share {
  readonly fluid: string;
  readonly populations: Field<Vector>;
  /** That fluid's volume fraction. */
  readonly fraction: Field<Scalar>;
}

/** What turns a flow's populations, which carry volume, into momentum and pressure. */
export interface Inertia {
  /** What the two functions read. */
  readonly fields: readonly Field<Scalar>[];
  density(cell: Reader): Scalar;
  /** The pressure is this times a third of the populations' sum. */
  stiffness(cell: Reader): Scalar;
  /** The slowest sound of any fluid, over the lattice's own. 1 unless given. */
  readonly soundRatio?: number;
  /** The kinematic viscosity that a cell needs in order to be stable. */
  leastViscosity?(cell: Reader, velocity: Vector): Scalar;
}

export interface LatticeFlowData {
  readonly set: VelocitySet;
  /** Less the rest weights, which keeps more digits in f32. */
  readonly populations: Field<Vector>;
  readonly shares: readonly Share[];
  /** Without it, all fluids have the first one's. */
  readonly inertia?: Inertia;
}

/** On the lattice's entity, when the model is a lattice Boltzmann one. */
export const LatticeFlow: Component<LatticeFlowData> = { name: 'lattice flow' };

const uniformInertia: Inertia = { fields: [], density: () => 1, stiffness: () => 1 };
export const inertiaOf = ({ inertia }: LatticeFlowData): Inertia => inertia ?? uniformInertia;
