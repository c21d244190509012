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
