import { checkDefinition } from '../engine/access.js';
import { quote, suggest, SystemError } from '../engine/index.js';
import type { Grid, System, World } from '../engine/index.js';
import { wrapped } from '../geometry/combine.js';
import type { Shape, ShapeDescription } from '../geometry/index.js';
import { buildShape } from '../geometry/schema.js';
import type { Admission, Body, Context, OutputField, SceneComponent, Units } from '../plugin/index.js';
import type { EntityChanges } from './entities.js';
import type { ParsedScene } from './parse.js';
import type { Platform } from './platform.js';
import { formatProblem } from './source.js';

/** Collects what a scene's model and plug-ins add. */
export class SceneContext implements Context {
  readonly grid: Grid;
  readonly units: Units;
  readonly duration?: number;
  readonly systems: System[] = [];
  readonly fields = new Map<string, OutputField>();
  readonly bodies = new Map<string, Body>();
  readonly warnings = new Set<string>();
  readonly figures = { lattice: new Map<string, number | string>(), dimensionless: new Map<string, number | string>() };
  /** Hears of warnings that come after set-up. */
  onWarning?: (message: string) => void;
  private readonly shapes = new Map<ShapeDescription, Promise<Shape>>();

  constructor(
    readonly world: World,
    private readonly scene: ParsedScene,
    private readonly platform: Platform,
    readonly entities: EntityChanges,
  ) {
    this.grid = world.grid;
    this.units = scene.units;
    this.duration = scene.data.run.time?.value;
  }

  addField(field: OutputField): void {
    this.fields.set(field.name, field);
  }

  addBody(body: Body): void {
    this.bodies.set(body.name, body);
  }

  addSystem(...systems: System[]): void {
    systems.forEach(checkDefinition);
    this.systems.push(...systems);
  }

  replaceSystem(system: System): void {
    checkDefinition(system);
    const names = this.systems.map(({ name }) => name);
    if (!names.includes(system.name))
      throw new SystemError(`There is no system ${quote(system.name)} to replace. ${suggest(system.name, names)}`);
    this.systems[names.indexOf(system.name)] = system;
  }

  allowChanges(component: SceneComponent, admit?: Admission): void {
    this.entities.allow(component, admit);
  }

  get entityChanges(): number {
    return this.entities.count;
  }

  addEntity(name: string, components: object): Promise<void> {
    return this.entities.make(name, components ?? {});
  }

  removeEntity(name: string): Promise<void> {
    return this.entities.make(name);
  }

  shape(description: ShapeDescription, { wrap = true } = {}): Promise<Shape> {
    const { size, periodic } = this.grid;
    const context = { size, dx: this.units.dx, readFile: this.readFile, fail: this.fail, warn: this.warn };
    if (!wrap) return buildShape(description, context, (shape) => shape);
    if (!this.shapes.has(description))
      this.shapes.set(
        description,
        buildShape(description, context, (shape) => wrapped(shape, size, periodic)),
      );
    return this.shapes.get(description)!;
  }

  readonly readFile = (path: string, subject: object): Promise<Uint8Array> =>
    this.platform
      .readFile(path, this.scene.source.name)
      .catch((error: Error) =>
        this.fail(subject, `cannot read ${quote(path)}: ${error.message}. Paths are relative to the scene file.`),
      );

  readonly fail = (subject: object, message: string, key?: string): never => this.scene.fail(subject, message, key);

  readonly warn = (subject: object | undefined, message: string): void => {
    const text = formatProblem(this.scene.problem(subject, message));
    if (!this.warnings.has(text)) this.onWarning?.(text);
    this.warnings.add(text);
  };

  report(group: 'lattice' | 'dimensionless', name: string, value: number | string): void {
    this.figures[group].set(name, value);
  }
}
