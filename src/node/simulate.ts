import type { Plugin } from '../plugin/index.js';
import { prepare } from '../scene/prepare.js';
import type { Prepared, SimulationOptions } from '../scene/prepare.js';
import { reportOf } from '../scene/report.js';
import type { Report } from '../scene/report.js';
import { Simulation } from '../scene/simulation.js';
import type { Summary } from '../scene/simulation.js';
import type { Scene } from '../scene/types.js';
import { OutputFolder } from './output.js';
import { nodePlatform } from './platform.js';
import { loadScene } from './scenes.js';

/** A scene object, the path of a scene file, or the name of a bundled scene. */
export type SceneReference<Extra extends Plugin = never> = Scene<Extra> | string;

export async function prepareScene<Extra extends Plugin = never>(
  scene: SceneReference<Extra>,
  options: SimulationOptions = {},
): Promise<Prepared> {
  return prepare(
    typeof scene === 'string' ? await loadScene(scene) : { name: 'scene', data: scene },
    nodePlatform,
    options,
  );
}

/** What would run, without running it. */
export async function checkScene<Extra extends Plugin = never>(
  scene: SceneReference<Extra>,
  options: SimulationOptions = {},
): Promise<Report> {
  return reportOf(await prepareScene(scene, options));
}

/** A simulation at its first step. Dispose of it when you are done. */
export async function createSimulation<Extra extends Plugin = never>(
  scene: SceneReference<Extra>,
  options: SimulationOptions = {},
): Promise<Simulation> {
  return Simulation.create(await prepareScene(scene, options), options.threads);
}

export interface RunOptions extends SimulationOptions {
  /** The output folder. Without one, nothing is written. */
  readonly out?: string;
  /** Called before the first step, to subscribe to the simulation's streams. */
  readonly onStart?: (simulation: Simulation) => void;
}

/** Runs a scene to its end. */
export async function runScene<Extra extends Plugin = never>(
  scene: SceneReference<Extra>,
  options: RunOptions = {},
): Promise<Summary> {
  const simulation = await createSimulation(scene, options);
  try {
    const folder = options.out === undefined ? undefined : await OutputFolder.open(options.out, simulation);
    options.onStart?.(simulation);
    const summary = await simulation.run();
    await folder?.writeSummary(summary);
    return summary;
  } finally {
    await simulation.dispose();
  }
}
