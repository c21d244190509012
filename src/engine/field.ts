import type { Expression, Scalar, Vector, VelocitySet } from '../kernel/index.js';
import type { Domain } from './domain.js';

/** One number, one for each axis, a count of numbers, or one for each direction of a velocity set. */
export type FieldShape = 'scalar' | 'vector' | number | VelocitySet;

export interface FieldDefinition<Shape extends FieldShape = FieldShape> {
  readonly name: string;
  readonly shape: Shape;
  /** `real` unless given. Integers have 32 bits. */
  readonly type?: 'real' | 'integer';
  /**
   * - `state`, the default: carried from step to step, and saved in checkpoints.
   * - `derived`: stored, but rebuilt from the state and the scene, so never saved.
   * - `step`: zero at the start of each step, and written only by cell systems. It reaches memory only if a later
   *   sweep needs it. Outside the step, a read repeats its writers' arithmetic on the present state.
   */
  readonly lifetime?: 'state' | 'derived' | 'step';
  /** Ghost cells beyond a face that is not periodic: `mirrored` (the default), or `kept` as a system wrote them. */
  readonly outside?: 'mirrored' | 'kept';
}

export const defineField = <Shape extends FieldShape>(definition: FieldDefinition<Shape>): FieldDefinition<Shape> =>
  definition;

export type ValueOf<Shape extends FieldShape> = Shape extends 'scalar' ? Scalar : Vector;
export type Traced<Value> = Value extends Vector ? Expression[] : Expression;

/** Numbers for each cell of a grid or each row of a list. */
export class Field<Value extends Scalar | Vector = Scalar | Vector> {
  /** Only carries the type of the field's values. */
  declare readonly value: Value;
  readonly name: string;
  readonly type: 'real' | 'integer';
  readonly lifetime: 'state' | 'derived' | 'step';
  readonly components: number;
  readonly velocities?: VelocitySet;
  private spare?: Field;

  constructor(
    readonly definition: FieldDefinition,
    readonly domain: Domain,
    private readonly dimensions: number,
  ) {
    const { name, shape, type = 'real', lifetime = 'state' } = definition;
    this.name = name;
    this.type = type;
    this.lifetime = lifetime;
    this.velocities = typeof shape === 'object' ? shape : undefined;
    this.components =
      typeof shape === 'number' ? shape : typeof shape === 'object' ? shape.size : shape === 'vector' ? dimensions : 1;
  }

  /** Where a sweep that reads this field's neighbours puts its new values, before the two change places. */
  get next(): Field {
    return (this.spare ??= new Field({ ...this.definition, lifetime: 'derived' }, this.domain, this.dimensions));
  }
}
