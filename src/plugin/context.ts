import type { Entity, Grid, Host, System, View, World } from '../engine/index.js';
import type { Shape, ShapeDescription } from '../geometry/index.js';
import type { Kind, Units } from '../units/index.js';
import type { SceneComponent } from './definitions.js';

/** A field that scenes can name in `output.fields` and in probes. Its value is in lattice units. */
export interface OutputField extends View {
  readonly kind: Kind;
}

/** Points in cells, with their coordinates side by side, and the segments or triangles between them. */
export interface Mesh {
  readonly points: Float32Array | Float64Array;
  /** Numbers of points: two for each element in 2D, three in 3D. */
  readonly elements: Int32Array;
}

/** A membrane or a front. It goes into VTK files and pictures, and is the field `points.<name>`. */
export interface Body {
  readonly name: string;
  mesh(host: Host): Promise<Mesh>;
}

/** Prepares an entity that arrives during a run, or refuses it with `context.fail`. */
export type Admission = (entity: Entity) => void | Promise<void>;

/** What models, probes and plug-ins are given while a scene is set up. */
export interface Context {
  readonly world: World;
  /** The main lattice. */
  readonly grid: Grid;
  readonly units: Units;
  /** How long the run lasts, in the scene's units, if it gives a time. */
  readonly duration?: number;
  readonly fields: ReadonlyMap<string, OutputField>;
  addField(field: OutputField): void;
  readonly bodies: ReadonlyMap<string, Body>;
  addBody(body: Body): void;
  /** The model's, and those of earlier plug-ins. */
  readonly systems: readonly System[];
  addSystem(...systems: System[]): void;
  /** Puts a system in the place of the one with its name. */
  replaceSystem(system: System): void;
  /** Lets entities with this component come and go during the run. Your systems must follow `entityChanges`. */
  allowChanges(component: SceneComponent, admit?: Admission): void;
  /** Counts the entities that have come or gone. */
  readonly entityChanges: number;
  /** For host systems. The components are written as in a scene. */
  addEntity(name: string, components: object): Promise<void>;
  removeEntity(name: string): Promise<void>;
  /** The shape in cells, repeated across periodic faces unless `wrap` is false. */
  shape(description: ShapeDescription, options?: { wrap?: boolean }): Promise<Shape>;
  /** A file named in the scene, relative to the scene. */
  readFile(path: string, subject: object): Promise<Uint8Array>;
  /** Refuses the scene at the line of `subject`, an object from the scene, or of its `key`. Give cause and remedy. */
  fail(subject: object, message: string, key?: string): never;
  warn(subject: object | undefined, message: string): void;
  /** A figure for `meniscus check`. */
  report(group: 'lattice' | 'dimensionless', name: string, value: number | string): void;
}
