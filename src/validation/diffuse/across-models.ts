import { builtIn } from '../../../systems/index.js';
import { checkScene, SceneError } from '../../node.js';
import type { Scene, SimulationOptions } from '../../node.js';
import { inTurn, simulate, withinShare } from '../case.js';
import type { Case, Check } from '../case.js';
import { variantOf } from '../variants.js';
import { laplaceTension } from './measure.js';

const accepts = (scene: Scene, options: SimulationOptions): Promise<boolean> =>
  checkScene(scene, options).then(
    () => true,
    (error: Error) =>
      error instanceof SceneError && error.message.includes('cannot run this scene') ? false : Promise.reject(error),
  );

async function underEveryModel(options: SimulationOptions): Promise<Check[]> {
  const names = builtIn.flatMap((plugin) => ('models' in plugin ? plugin.models.map(({ name }) => name) : []));
  const checks = await inTurn(names, async (model) => {
    const scene = await variantOf('resting-drop', { model, output: {} });
    if (!(await accepts(scene, options))) return [];
    return simulate(scene, options, async (simulation) => {
      await simulation.run();
      const tension = await laplaceTension(simulation, 'inner');
      return [withinShare(`${model}: tension over stated`, tension / simulation.get('tension'), 1, 0.05)];
    });
  });
  return checks.flat();
}

/** Some models need one density and others a liquid and its vapour, so no one ratio suits them all. */
export const acrossModels: Case[] = [1, 4].map((ratio) => ({
  name: `across-models-ratio-${ratio}`,
  summary: `The scene resting-drop at density ratio ${ratio}, on 80 × 80 cells, under every model that accepts it`,
  source: "Laplace's law",
  run: (options) => underEveryModel({ ...options, set: { outerDensity: 1000 / ratio } }),
}));
