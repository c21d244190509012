import type { Scene, SimulationOptions } from '../../node.js';
import { inTurn, simulate, withinShare } from '../case.js';
import type { Case, Check } from '../case.js';
import { accepts, modelNames } from '../materials.js';
import { variantOf } from '../variants.js';
import { laplaceTension } from '../measure.js';

async function underEveryModel(options: SimulationOptions): Promise<Check[]> {
  const checks = await inTurn(modelNames, async (model) => {
    const scene = await variantOf('resting-drop', { model: model as Scene['model'], output: {} });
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
export const acrossModelCases: Case[] = [1, 4].map((ratio) => ({
  name: `across-models-ratio-${ratio}`,
  summary: `The scene resting-drop at density ratio ${ratio}, on 80 × 80 cells, under every model that accepts it`,
  source: "Laplace's law",
  run: (options) => underEveryModel({ ...options, set: { outerDensity: 1000 / ratio } }),
}));
