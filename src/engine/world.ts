import { addComponent, addEntity, createWorld, hasComponent, query, removeEntity } from 'bitecs';
import { Parameter } from '../kernel/index.js';
import type { Precision } from '../kernel/index.js';
import { Grid, List } from './domain.js';
import type { Domain } from './domain.js';
import { quote, SystemError } from './errors.js';
import { Field } from './field.js';
import type { FieldDefinition, FieldShape, ValueOf } from './field.js';
import type { Ranks } from './ranks.js';

export type Entity = number;

/** A kind of data that entities can have. */
export interface Component<Data = unknown> {
  readonly name: string;
  /** Only carries the type of the data. */
  readonly data?: Data;
}

/** A grid or a list, with the fields on it. */
const Arrays: Component<{ readonly domain: Domain; readonly fields: Field[] }> = { name: 'arrays' };
const Identity: Component<{ readonly name: string; readonly serial: number }> = { name: 'identity' };

/** Everything that a simulation is made of, as entities and their components. */
export class World {
  /** The main lattice, and its entity. */
  readonly grid: Grid;
  readonly lattice: Entity;
  /** The steps taken so far, which is also the time in lattice units. */
  readonly time = new Parameter(0);
  /** Single numbers that are part of the state. */
  readonly variables = new Map<string, Parameter>();
  private readonly entities = createWorld();
  /** A store for each world, as ids collide across worlds. */
  private readonly stores = new Map<Component, unknown[]>();
  private readonly owners = new Map<Domain, Entity>();
  private serial = 0;

  constructor(
    size: readonly number[],
    periodic: readonly boolean[],
    readonly precision: Precision,
    ranks?: Ranks,
  ) {
    this.grid = this.adopt(new Grid('lattice', size, periodic, ranks));
    this.lattice = this.owners.get(this.grid)!;
  }

  get domains(): Domain[] {
    return this.all(Arrays).map(({ domain }) => domain);
  }

  get fields(): Field[] {
    return this.all(Arrays).flatMap(({ fields }) => fields);
  }

  spawn(name: string): Entity {
    const entity = addEntity(this.entities);
    this.set(entity, Identity, { name, serial: this.serial++ });
    return entity;
  }

  remove(entity: Entity): void {
    removeEntity(this.entities, entity);
    for (const store of this.stores.values()) store[entity] = undefined;
  }

  nameOf(entity: Entity): string {
    return this.get(entity, Identity)!.name;
  }

  set<Data>(entity: Entity, component: Component<Data>, data: Data): void {
    const store = this.storeOf(component);
    store[entity] = data;
    addComponent(this.entities, entity, store);
  }

  get<Data>(entity: Entity, component: Component<Data>): Data | undefined {
    const store = this.storeOf(component);
    return hasComponent(this.entities, entity, store) ? store[entity] : undefined;
  }

  /** The entities that have all of these components, oldest first. */
  query(...components: Component[]): Entity[] {
    const serialOf = (entity: Entity): number => this.get(entity, Identity)!.serial;
    const stores = components.map((component) => this.storeOf(component));
    return [...query(this.entities, stores)].sort((a, b) => serialOf(a) - serialOf(b));
  }

  all<Data>(component: Component<Data>): Data[] {
    return this.query(component).map((entity) => this.get(entity, component)!);
  }

  /** Every rank holds all of it. */
  createGrid(name: string, size: readonly number[], periodic: readonly boolean[]): Grid {
    return this.adopt(new Grid(name, size, periodic));
  }

  /** A grid of half as many cells along each axis, which the ranks share as they do the finer one. */
  createCoarserGrid(name: string, finer: Grid): Grid {
    return this.adopt(finer.halved(name));
  }

  createList(name: string): List {
    return this.adopt(new List(name));
  }

  /** The field with this definition, made on first use. Systems share a field by sharing its definition. */
  field<Shape extends FieldShape>(
    definition: FieldDefinition<Shape>,
    domain: Domain = this.grid,
  ): Field<ValueOf<Shape>> {
    const fields = this.fieldsOn(domain);
    let field = fields.find(({ name }) => name === definition.name);
    if (field && field.definition !== definition) {
      throw new SystemError(
        `Two fields on ${quote(domain.name)} are named ${quote(definition.name)}. Rename one, or share its definition.`,
      );
    }
    if (!field) fields.push((field = new Field(definition, domain, this.grid.dimensions)));
    return field as Field<ValueOf<Shape>>;
  }

  fieldsOn(domain: Domain): Field[] {
    return this.get(this.owners.get(domain)!, Arrays)!.fields;
  }

  variable(name: string, value = 0): Parameter {
    if (!this.variables.has(name)) this.variables.set(name, new Parameter(value));
    return this.variables.get(name)!;
  }

  private adopt<Kind extends Domain>(domain: Kind): Kind {
    if (this.domains.some(({ name }) => name === domain.name)) {
      throw new SystemError(`Two grids or lists are named ${quote(domain.name)}. Rename one.`);
    }
    const entity = this.spawn(domain.name);
    this.set(entity, Arrays, { domain, fields: [] });
    this.owners.set(domain, entity);
    return domain;
  }

  private storeOf<Data>(component: Component<Data>): Data[] {
    if (!this.stores.has(component)) this.stores.set(component, []);
    return this.stores.get(component) as Data[];
  }
}
