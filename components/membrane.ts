import { defineComponent, defineField, quantity, z } from '../src/plugin/index.js';
import type { Component, Field, List, Scalar, Vector } from '../src/plugin/index.js';

const modulus = quantity('tension', { least: 0 });
const joules = [2, -2, 1, 0, 0];
const surfaceViscosity = [0, -1, 1, 0, 0];

export const Membrane = defineComponent({
  name: 'membrane',
  schema: z
    .strictObject({
      stretching: modulus.describe("Tension over strain. In 3D, the surface's Young modulus at small strain."),
      law: z.enum(['neo-hookean', 'skalak']).optional().describe('In 3D only; neo-hookean unless given.'),
      dilation: quantity('number', { least: 0 })
        .optional()
        .describe("C of Skalak's law, the resistance to a change of area; 1 unless given."),
      bending: quantity(joules, { least: 0 }).optional().describe('The bending modulus, an energy.'),
      restCurvature: z.enum(['flat', 'initial']).default('flat').describe('The shape that has no bending energy.'),
      prestretch: quantity('number', { above: 0 }).optional().describe('Initial length over rest length.'),
      damping: quantity(surfaceViscosity, { least: 0 }).optional().describe('A dashpot: tension over rate of strain.'),
      area: modulus.optional().describe('Tension over the strain of the whole area, or of the perimeter in 2D.'),
      volume: quantity('pressure', { least: 0 })
        .optional()
        .describe('Pressure over the strain of the volume. Without it, the volume is held exactly.'),
      viscosity: quantity('dynamic viscosity', { above: 0 }).optional().describe('Of whatever fluid is inside.'),
      lennardJones: z
        .strictObject({ epsilon: quantity('energy', { least: 0 }), sigma: quantity('length', { above: 0 }) })
        .optional()
        .describe('A potential between the centres of the bodies that have one.'),
      repulsion: z
        .strictObject({ strength: modulus.optional(), range: quantity('length', { above: 0 }).optional() })
        .optional()
        .describe('From other bodies and from walls, at short range.'),
      points: quantity('number', { least: 6, most: 1e6, whole: true })
        .optional()
        .describe('How many particles; in 3D, about how many. They lie a cell apart or less unless given.'),
      kernel: z
        .enum(['linear', 'four-point'])
        .optional()
        .describe('Of the immersed boundary; one for the whole scene.'),
    })
    .describe('An elastic skin on the shape.'),
});

export type MembraneData = z.output<typeof Membrane.schema>;

// On the list of points, in lattice units. A body's points are never wrapped apart by a periodic face.
export const PointPosition = defineField({ name: 'position', shape: 'vector' });
export const PointVelocity = defineField({ name: 'velocity', shape: 'vector' });
/** Add to it in the `refresh` phase, after `membrane-forces`. */
export const PointForce = defineField({ name: 'force', shape: 'vector', lifetime: 'derived' });

export interface MembranePointsData {
  /** The particles of all membranes, body after body. */
  readonly list: List;
  readonly position: Field<Vector>;
  readonly velocity: Field<Vector>;
  readonly force: Field<Vector>;
  /** The place of its body in `world.query(Membrane)`. */
  readonly body: Field<Scalar>;
  /** The area, or length in 2D, that it stands for at rest. */
  readonly share: Field<Scalar>;
}

/** On the lattice's entity, when the scene has membranes. */
export const MembranePoints: Component<MembranePointsData> = { name: 'membrane points' };

/** Where a model with a diffuse interface keeps one of its fluids. With it, a `fill` is held inside its membrane. */
export interface FluidStore {
  readonly fluid: string;
  /** That fluid's volume fraction, up to date after `refresh`. */
  readonly fraction: Field<Scalar>;
  /** State fields. Adding `sign` to the first component of one gives its cell a cell's volume more of the fluid. */
  readonly holders: readonly Field[];
  readonly sign: 1 | -1;
}

/** On the lattice's entity. The `shares` of a `LatticeFlow` need no entry. */
export const FluidStores: Component<readonly FluidStore[]> = { name: 'fluid stores' };
