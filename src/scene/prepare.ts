import { Patches } from '../../components/index.js';
import { decompose } from '../engine/decomposition.js';
import type { Openness } from '../engine/decomposition.js';
import { planEngine } from '../engine/engine.js';
import type { Plan } from '../engine/engine.js';
import { quote, suggest } from '../engine/index.js';
import type { World } from '../engine/index.js';
import { Schedule } from '../engine/schedule.js';
import type { Measurement, Plugin, Probe } from '../plugin/index.js';
import { SceneContext } from './context.js';
import { EntityChanges } from './entities.js';
import { chooseModel } from './model.js';
import type { ChosenModel } from './model.js';
import { ParsedScene } from './parse.js';
import type { Overrides } from './parse.js';
import type { Platform } from './platform.js';
import { loadRegistry } from './plugins.js';
import { populate } from './populate.js';
import type { Registry } from './registry.js';
import type { SceneSource } from './source.js';
import { chooseTimeStep } from './time-step.js';
import { planTiming } from './timing.js';
import type { Timing } from './timing.js';

export interface SimulationOptions {
  /** `auto` unless given. */
  readonly backend?: string;
  /** All the machine's unless given. */
  readonly threads?: number;
  /** New values for the scene's `params`. */
  readonly set?: Overrides;
  /** In Node: share the grid among the ranks of the MPI job. Every rank must then make the same calls. */
  readonly mpi?: boolean;
  readonly plugins?: readonly Plugin[];
}

/** A scene that is ready to run. Nothing large has been allocated, and nothing compiled. */
export interface Prepared {
  readonly scene: ParsedScene;
  readonly registry: Registry;
  readonly platform: Platform;
  readonly context: SceneContext;
  readonly chosen: ChosenModel;
  readonly probes: ReadonlyMap<string, { readonly probe: Probe; readonly measure: Measurement }>;
  /** The fields and formats of each frame. */
  readonly output: { readonly fields: readonly string[]; readonly formats: readonly string[] };
  readonly timing: Timing;
  readonly plan: Plan;
}

function scheduleSystems(scene: ParsedScene, { world, systems }: SceneContext): Schedule {
  const names = systems.map(({ name }) => name);
  const backends = new Map<string, string>();
  const switchedOff: string[] = [];
  for (const [name, setting] of Object.entries(scene.data.systems)) {
    if (!names.includes(name))
      scene.fail(scene.data.systems, `the scene has no such system. ${suggest(name, names)}`, name);
    if (setting === false) switchedOff.push(name);
    else if (setting !== true) backends.set(name, setting.backend);
  }
  return new Schedule(
    world,
    systems.filter(({ name }) => !switchedOff.includes(name)),
    { backends, switchedOff },
  );
}

function planOutput(scene: ParsedScene, context: SceneContext): Prepared['output'] {
  const { fields, formats, every } = scene.data.output;
  const known = [...context.fields.keys(), ...[...context.bodies.keys()].map((name) => `points.${name}`)];
  for (const name of fields ?? []) {
    if (!known.includes(name)) scene.fail(fields!, `there is no field ${quote(name)}. ${suggest(name, known)}`);
  }
  if (!fields && !formats && !every) return { fields: [], formats: [] };
  const usual = [
    ...known.filter((name) => name.startsWith('fraction.')).slice(1),
    ...known.filter((name) => ['velocity', 'pressure'].includes(name)),
  ];
  return { fields: [...new Set(fields ?? usual)], formats: [...new Set(formats ?? ['vtk'])] };
}

/** Nothing when the scene has no solids. */
function opennessOf(world: World): Openness | undefined {
  const solids = (world.get(world.lattice, Patches) ?? []).flatMap(({ side, shape }) => (shape && !side ? shape : []));
  return solids.length ? (center) => !solids.some((shape) => shape.distance(center) < 0) : undefined;
}

export async function prepare(
  source: SceneSource,
  platform: Platform,
  options: SimulationOptions = {},
): Promise<Prepared> {
  const registry = await loadRegistry(source, platform, options.plugins);
  const scene = new ParsedScene(source, registry, options.set);
  const world = populate(scene, registry, platform.ranks);
  const context = new SceneContext(world, scene, platform, new EntityChanges(world, scene, registry));
  for (const plugin of registry.plugins) await plugin.check?.(context);

  const chosen = chooseModel(scene, registry, context);
  scene.units.dt = await chooseTimeStep(scene, chosen, registry, context);
  const timing = planTiming(scene);
  context.addSystem(...(await chosen.model.build(chosen.options, context)));
  for (const plugin of registry.plugins) await plugin.setup?.(context);

  const probes = new Map<string, { probe: Probe; measure: Measurement }>();
  for (const [name, settings] of scene.entries(scene.data.probes)) {
    const probe = registry.probes.get(settings.type)!;
    probes.set(name, { probe, measure: await probe.create(settings, context) });
  }
  const output = planOutput(scene, context);
  if (world.grid.split) decompose(world.grid, opennessOf(world));
  const plan = await planEngine(world, scheduleSystems(scene, context), platform, options.backend);
  return { scene, registry, platform, context, chosen, probes, output, timing, plan };
}
