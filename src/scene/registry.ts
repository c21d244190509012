import { InputError, quote } from '../engine/index.js';
import type { Model, Plugin, Probe, SceneComponent } from '../plugin/index.js';

function index<Item>(kind: string, items: readonly Item[], nameOf: (item: Item) => string): ReadonlyMap<string, Item> {
  const byName = new Map<string, Item>();
  for (const item of items) {
    const name = nameOf(item);
    if ((byName.get(name) ?? item) !== item)
      throw new InputError(`Two ${kind} are named ${quote(name)}. Rename the one in the plug-in.`);
    byName.set(name, item);
  }
  return byName;
}

/** What a scene may name: the built-in physics and that of its plug-ins. */
export class Registry {
  readonly components: ReadonlyMap<string, SceneComponent>;
  readonly probes: ReadonlyMap<string, Probe>;
  readonly models: ReadonlyMap<string, Model>;

  constructor(readonly plugins: readonly Plugin[]) {
    this.components = index(
      'components',
      plugins.flatMap(({ components = [] }) => components),
      ({ name }) => name,
    );
    this.probes = index(
      'probes',
      plugins.flatMap(({ probes = [] }) => probes),
      ({ type }) => type,
    );
    this.models = index(
      'models',
      plugins.flatMap(({ models = [] }) => models),
      ({ name }) => name,
    );
  }
}
