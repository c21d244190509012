import { builtIn } from '../../systems/index.js';
import { InputError, quote } from '../engine/index.js';
import type { Context, Model, Plugin, Probe, SceneComponent } from '../plugin/index.js';

/** What a scene may name: the built-in physics and that of its plug-ins. */
export class Registry {
  readonly plugins: readonly Plugin[];
  readonly components: ReadonlyMap<string, SceneComponent>;
  readonly probes: ReadonlyMap<string, Probe>;
  readonly models: ReadonlyMap<string, Model>;
  private readonly replaced: string[] = [];

  constructor(plugins: readonly Plugin[]) {
    const check = (context: Context): void => {
      for (const what of this.replaced)
        context.warn(undefined, `a plug-in's ${what} takes the place of the built-in one.`);
    };
    this.plugins = [...plugins, { check }];
    this.components = this.index(
      'component',
      ({ components }) => components,
      ({ name }) => name,
    );
    this.probes = this.index(
      'probe',
      ({ probes }) => probes,
      ({ type }) => type,
    );
    this.models = this.index(
      'model',
      ({ models }) => models,
      ({ name }) => name,
    );
  }

  /** A built-in name gives way, or each new one would break the plug-ins that had it first. */
  private index<Item>(
    kind: string,
    itemsOf: (plugin: Plugin) => readonly Item[] | undefined,
    nameOf: (item: Item) => string,
  ): ReadonlyMap<string, Item> {
    const ours = new Set(builtIn.flatMap((plugin) => itemsOf(plugin) ?? []));
    const byName = new Map<string, Item>();
    for (const item of this.plugins.flatMap((plugin) => itemsOf(plugin) ?? [])) {
      const name = nameOf(item);
      const earlier = byName.get(name) ?? item;
      if (earlier !== item) {
        if (ours.has(item) || !ours.has(earlier))
          throw new InputError(`Two ${kind}s are named ${quote(name)}. Rename one of them.`);
        this.replaced.push(`${kind} ${quote(name)}`);
      }
      byName.set(name, item);
    }
    return byName;
  }
}
