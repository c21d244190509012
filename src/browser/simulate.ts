import { InputError } from '../engine/index.js';
import { decodeText } from '../geometry/formats/text.js';
import type { Plugin } from '../plugin/index.js';
import { prepare } from '../scene/prepare.js';
import type { Prepared, SimulationOptions } from '../scene/prepare.js';
import { reportOf } from '../scene/report.js';
import type { Report } from '../scene/report.js';
import { Simulation } from '../scene/simulation.js';
import type { Summary } from '../scene/simulation.js';
import { sourceFromText } from '../scene/source.js';
import type { SceneSource } from '../scene/source.js';
import type { Scene } from '../scene/types.js';
import { download } from './files.js';
import { browserPlatform } from './platform.js';
import { threadObstacle } from './threads.js';

/** A scene object, or the address of a scene file. */
export type SceneReference<Extra extends Plugin = never> = Scene<Extra> | string | URL;

export interface BrowserOptions extends SimulationOptions {
  /** YAML or JSON to use in place of the file at the address, which then only locates the files that it names. */
  readonly text?: string;
}

export interface RunOptions extends BrowserOptions {
  /** Called before the first step, to subscribe to the simulation's streams. */
  readonly onStart?: (simulation: Simulation) => void;
}

async function loadScene(address: string, text?: string): Promise<SceneSource> {
  try {
    text ??= decodeText(await download(new URL(address, location.href)));
  } catch (cause) {
    throw new InputError(`Cannot read ${address}: ${(cause as Error).message}. Check the address.`, { cause });
  }
  return sourceFromText(text, address);
}

export async function prepareScene<Extra extends Plugin = never>(
  scene: SceneReference<Extra>,
  options: BrowserOptions = {},
): Promise<Prepared> {
  const isAddress = typeof scene === 'string' || scene instanceof URL;
  const source = isAddress ? await loadScene(String(scene), options.text) : { name: 'scene', data: scene };
  return prepare(source, browserPlatform, options);
}

/** What would run, without running it. */
export async function checkScene<Extra extends Plugin = never>(
  scene: SceneReference<Extra>,
  options?: BrowserOptions,
): Promise<Report> {
  return reportOf(await prepareScene(scene, options));
}

/** A simulation at its first step. Dispose of it when you are done. */
export async function createSimulation<Extra extends Plugin = never>(
  scene: SceneReference<Extra>,
  options: BrowserOptions = {},
): Promise<Simulation> {
  const { threads } = options;
  const obstacle = threads !== undefined && threads > 1 && threadObstacle();
  if (obstacle) throw new InputError(`Cannot use ${threads} threads: ${obstacle}, or use one thread.`);
  return Simulation.create(await prepareScene(scene, options), threads);
}

/** Runs a scene to its end. */
export async function runScene<Extra extends Plugin = never>(
  scene: SceneReference<Extra>,
  options: RunOptions = {},
): Promise<Summary> {
  if ('out' in options) throw new InputError('A browser has no output folder. Subscribe to frames$ in "onStart".');
  const simulation = await createSimulation(scene, options);
  try {
    options.onStart?.(simulation);
    return await simulation.run();
  } finally {
    await simulation.dispose();
  }
}
