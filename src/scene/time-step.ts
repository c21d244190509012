import type { Context } from '../plugin/index.js';
import type { ChosenModel } from './model.js';
import type { ParsedScene } from './parse.js';
import type { Registry } from './registry.js';

/** Steps that divide round times, so that frames fall on whole steps whatever the length of the run. */
const roundSteps = [8, 6.25, 5, 4, 2.5, 2, 1.6, 1.25, 1];

/** The scene's own, or else the longest that the model and every plug-in bear. */
export async function chooseTimeStep(
  scene: ParsedScene,
  { model, options }: ChosenModel,
  { plugins }: Registry,
  context: Context,
): Promise<number> {
  const { run, units } = scene.data;
  if (units === 'lattice' && run.dt && run.dt.value !== 1)
    scene.fail(run.dt, 'in lattice units the time step is 1. Remove this key.');
  if (units === 'lattice' || run.dt) return run.dt?.value ?? 1;
  const limits = await Promise.all(plugins.map((plugin) => plugin.timeStep?.(context) ?? Infinity));
  const longest = Math.min(await model.timeStep(options, context), ...limits);
  if (!(longest > 0 && Number.isFinite(longest))) scene.fail(run, 'nothing in the scene sets a time scale. Give "dt".');
  if (model.exactTimeStep) return longest;
  const decade = Math.floor(Math.log10(longest) + 1e-9);
  return roundSteps.map((digits) => Number(`${digits}e${decade}`)).find((step) => step <= longest * (1 + 1e-8))!;
}
