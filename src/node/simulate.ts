import { InputError } from '../engine/index.js';
import { interrupted } from '../engine/loop.js';
import type { Plugin } from '../plugin/index.js';
import { prepare } from '../scene/prepare.js';
import type { Prepared, SimulationOptions } from '../scene/prepare.js';
import { reportOf } from '../scene/report.js';
import type { Report } from '../scene/report.js';
import { Simulation } from '../scene/simulation.js';
import type { Summary } from '../scene/simulation.js';
import type { Scene } from '../scene/types.js';
import { onAbort } from './abort.js';
import { whileLocked } from './lock.js';
import { checkMemory } from './memory.js';
import { onRanks } from './mpi/platform.js';
import { notingFiles } from './origin.js';
import { nodePlatform } from './platform.js';
import { Recording } from './recording.js';
import { loadScene } from './scenes.js';
import { findStart } from './start.js';
import type { FolderOptions } from './start.js';

/** A scene object, the path of a scene file, or the name of a bundled scene. */
export type SceneReference<Extra extends Plugin = never> = Scene<Extra> | string;

export async function prepareScene<Extra extends Plugin = never>(
  scene: SceneReference<Extra>,
  options: SimulationOptions = {},
): Promise<Prepared> {
  const source = typeof scene === 'string' ? await loadScene(scene) : { name: 'scene', data: scene };
  const prepared = await prepare(source, notingFiles(options.mpi ? onRanks(nodePlatform) : nodePlatform), options);
  checkMemory(prepared);
  return prepared;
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

export interface RunOptions extends SimulationOptions, FolderOptions {
  /** The output folder. Without one, nothing is written. */
  readonly out?: string;
  /** Stops the run as `interrupted`, with a checkpoint if it has a folder. */
  readonly signal?: AbortSignal;
  /** Called before the first step, to subscribe to the simulation's streams. */
  readonly onStart?: (simulation: Simulation) => void;
}

async function conduct(
  simulation: Simulation,
  options: RunOptions,
  record?: () => Promise<Recording>,
): Promise<Summary> {
  const { signal, onStart } = options;
  const interrupt = (): void => simulation.stop(interrupted);
  try {
    const recording = await record?.();
    onStart?.(simulation);
    return await onAbort(signal, interrupt, () => (recording ? recording.run(signal) : simulation.run()));
  } finally {
    await simulation.dispose();
  }
}

/** Runs a scene to its end. It rejects with a `DivergedError` if the run blows up. */
export async function runScene<Extra extends Plugin = never>(
  scene: SceneReference<Extra>,
  options: RunOptions = {},
): Promise<Summary> {
  const { out, resume, overwrite, threads } = options;
  if (resume && overwrite) throw new InputError('A run cannot be both resumed and overwritten. Choose one.');
  if (out === undefined) {
    if (resume) throw new InputError('There is no folder to resume from. Give "out".');
    return conduct(await createSimulation(scene, options), options);
  }
  const wanted = await prepareScene(scene, options);
  const record = async (): Promise<Summary> => {
    const { prepared, checkpoint } = await findStart(wanted, out, options);
    const simulation = await Simulation.create(
      prepared,
      threads,
      checkpoint && ((engine) => checkpoint.restore(engine, prepared.scene.parameters)),
    );
    return conduct(simulation, options, () => Recording.open(out, simulation, checkpoint));
  };
  return wanted.context.grid.ranks.leads ? whileLocked(out, record) : record();
}
