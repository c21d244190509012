import * as z from 'zod';
import { Fluid, ViscosityLimit } from '../../components/index.js';
import { quote } from '../engine/index.js';
import type { Context, Model } from '../plugin/index.js';
import { conform } from './issues.js';
import type { ParsedScene } from './parse.js';
import type { Registry } from './registry.js';

export interface ChosenModel {
  readonly model: Model;
  readonly options: Record<string, unknown>;
  /** Why `auto` chose it. */
  readonly reason?: string;
}

/** A model that would ignore a fluid's law must not run the scene as a Newtonian one. */
function refusalOf(model: Model, context: Context): string | undefined {
  const ignored = model.viscosityLimit === undefined ? context.world.all(Fluid).find(({ law }) => law) : undefined;
  return (
    model.decline(context) ??
    (ignored && `takes Newtonian fluids only, and ${quote(ignored.name)} is a ${ignored.law!.type} fluid`)
  );
}

export function chooseModel(scene: ParsedScene, registry: Registry, context: Context): ChosenModel {
  const chosen = findModel(scene, registry, context);
  const limit = chosen.model.viscosityLimit;
  if (limit !== undefined)
    context.world.set(context.world.lattice, ViscosityLimit, typeof limit === 'number' ? limit : limit(chosen.options));
  return chosen;
}

function findModel(scene: ParsedScene, registry: Registry, context: Context): ChosenModel {
  const { data } = scene;
  const name = typeof data.model === 'string' ? data.model : data.model.type;
  const models = [...registry.models.values()];
  const able = (): Model[] => models.filter((model) => !refusalOf(model, context));
  const withOptions = (model: Model, reason?: string): ChosenModel => {
    if (typeof data.model !== 'string' && name !== 'auto') return { model, options: data.model };
    const options = conform(z.object(model.options), scene.source, {}, ['model']);
    scene.bind(options, ['model']);
    return { model, options, reason };
  };

  if (name === 'auto') {
    const [best] = able()
      .flatMap((model) => {
        const verdict = model.recommend?.(context);
        return verdict ? { model, ...verdict } : [];
      })
      .sort((a, b) => b.score - a.score);
    if (best) return withOptions(best.model, best.reason);
    const reasons = models.map(
      (model) => `\n  ${model.name}: ${refusalOf(model, context) ?? 'accepts it, if you name it'}`,
    );
    return scene.fail(
      data,
      `no model can be chosen for this scene. Change it to suit one:${reasons.join('')}`,
      'model',
    );
  }
  const model = registry.models.get(name)!;
  const refusal = refusalOf(model, context);
  if (!refusal) return withOptions(model);
  const others = able().map((other) => other.name);
  const remedy = others.length ? `These can: ${others.join(', ')}.` : 'No other model can either, so change the scene.';
  return scene.fail(data, `${quote(name)} cannot run this scene: it ${refusal}. ${remedy}`, 'model');
}

/** Steps that divide round times, so that frames fall on whole steps whatever the length of the run. */
const roundSteps = [8, 6.25, 5, 4, 2.5, 2, 1.6, 1.25, 1];

export async function chooseTimeStep(
  scene: ParsedScene,
  { model, options }: ChosenModel,
  context: Context,
): Promise<number> {
  const { run, units } = scene.data;
  if (units === 'lattice' && run.dt && run.dt.value !== 1)
    scene.fail(run.dt, 'in lattice units the time step is 1. Remove this key.');
  if (units === 'lattice' || run.dt) return run.dt?.value ?? 1;
  const longest = await model.timeStep(options, context);
  if (!(longest > 0 && Number.isFinite(longest))) scene.fail(run, 'nothing in the scene sets a time scale. Give "dt".');
  if (model.exactTimeStep) return longest;
  const decade = Math.floor(Math.log10(longest) + 1e-9);
  return roundSteps.map((digits) => Number(`${digits}e${decade}`)).find((step) => step <= longest * (1 + 1e-8))!;
}
