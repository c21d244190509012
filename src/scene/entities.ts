import * as z from 'zod';
import { Described, Region } from '../../components/index.js';
import { InputError, quote, suggest } from '../engine/index.js';
import type { Entity, Field, Host, List, World } from '../engine/index.js';
import type { Admission, SceneComponent } from '../plugin/index.js';
import { conform } from './issues.js';
import type { ParsedScene } from './parse.js';
import type { Registry } from './registry.js';

/** An entity that came, with its components as a scene would write them, or one that went. */
type Change = readonly [name: string, components?: object];

export function spawnDescribed(
  world: World,
  registry: Registry,
  name: string,
  components: Record<string, unknown>,
): Entity {
  const entity = world.spawn(name);
  world.set(entity, Described, components);
  for (const [key, data] of Object.entries(components))
    if (data !== undefined) world.set(entity, registry.components.get(key)!, data);
  return entity;
}

/** Adds and removes entities during a run. It keeps a journal in a state field, so that checkpoints hold them. */
export class EntityChanges {
  private readonly changes: Change[] = [];
  private readonly admissions = new Map<string, Admission | undefined>();
  private journal?: Field;
  private host?: Host;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly world: World,
    private readonly scene: ParsedScene,
    private readonly registry: Registry,
  ) {}

  get count(): number {
    return this.changes.length;
  }

  allow({ name }: SceneComponent, admit?: Admission): void {
    const { world } = this;
    this.admissions.set(name, admit);
    this.journal ??= world.field(
      { name: 'journal', shape: 'scalar', type: 'integer' },
      world.createList('entity changes'),
    );
  }

  /** Joins the engine, and repeats the changes that its state holds. */
  async attach(host: Host): Promise<void> {
    this.host = host;
    const [bytes] = this.journal ? await host.read(this.journal) : [[]];
    const saved: Change[] = JSON.parse(new TextDecoder().decode(Uint8Array.from(bytes)) || '[]');
    for (const change of saved.slice(this.count)) await this.apply(change);
  }

  /** Without components, it removes the entity. Changes take turns. */
  make(name: string, components?: object): Promise<void> {
    const work = async (): Promise<void> => {
      const { host, journal } = this;
      if (!host) throw new InputError(`The entity ${quote(name)} cannot change before the run starts. Edit the scene.`);
      await this.apply(JSON.parse(JSON.stringify(components ? [name, components] : [name])));
      const bytes = new TextEncoder().encode(JSON.stringify(this.changes));
      await host.resize(journal!.domain as List, bytes.length);
      (await host.write(journal!))[0].set(bytes);
    };
    return (this.queue = this.queue.then(work, work));
  }

  private async apply(change: Change): Promise<void> {
    const [name, components] = change;
    const present = new Map(this.world.query(Described).map((entity) => [this.world.nameOf(entity), entity]));
    if (components && present.has(name))
      throw new InputError(`There already is an entity ${quote(name)}. Choose another name, or remove it first.`);
    if (components) await this.add(name, components);
    else if (present.has(name)) this.remove(name, present.get(name)!);
    else throw new InputError(`There is no entity ${quote(name)} to remove. ${suggest(name, present.keys())}`);
    this.changes.push(change);
  }

  private async add(name: string, given: object): Promise<void> {
    const { world, scene, registry } = this;
    const path = ['entities', name];
    const schemas = [...registry.components].map(([key, { schema }]) => [key, schema.optional()]);
    const components: Record<string, unknown> = conform(
      z.strictObject(Object.fromEntries(schemas)),
      scene.source,
      given,
      path,
    );
    scene.bind(components, path);
    const keys = Object.keys(components).filter((key) => key !== Region.name);
    const refused = keys.find((key) => !this.admissions.has(key));
    if (refused || !keys.length)
      scene.fail(
        components,
        `${refused ? 'it' : 'a place alone'} cannot be added during a run. ${this.remedy}`,
        refused,
      );
    const entity = spawnDescribed(world, registry, name, components);
    try {
      for (const key of keys) await this.admissions.get(key)?.(entity);
    } catch (error) {
      world.remove(entity);
      throw error;
    }
  }

  private remove(name: string, entity: Entity): void {
    if (!Object.keys(this.world.get(entity, Described)!).some((key) => this.admissions.has(key)))
      throw new InputError(`The entity ${quote(name)} cannot be removed during a run. ${this.remedy}`);
    this.world.remove(entity);
  }

  private get remedy(): string {
    const allowed = [...this.admissions.keys()];
    return allowed.length
      ? `In this scene, only these components can come and go: ${allowed.join(', ')}.`
      : 'In this scene no component can come and go. Membranes can, if the scene starts with one.';
  }
}
