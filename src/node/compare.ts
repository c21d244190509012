import { join } from 'node:path';
import { InputError, quote, suggest } from '../engine/index.js';
import type { ModelRun } from '../io/comparison-page.js';
import { prepare } from '../scene/prepare.js';
import type { Prepared, SimulationOptions } from '../scene/prepare.js';
import { loadRegistry } from '../scene/plugins.js';
import { SceneError } from '../scene/source.js';
import type { SceneSource } from '../scene/source.js';
import { FolderTakenError, sizeOf, writeWhole } from './files.js';
import { whileLocked } from './lock.js';
import { checkMemory } from './memory.js';
import { runModel } from './model-run.js';
import { nodePlatform } from './platform.js';
import { loadScene } from './scenes.js';

export interface CompareOptions extends SimulationOptions {
  /** The folder for the report. */
  readonly out: string;
  /** All that are registered, unless given. */
  readonly models?: readonly string[];
  readonly overwrite?: boolean;
  /** Ends the comparison early. The report then holds what was done. */
  readonly signal?: AbortSignal;
  readonly onModel?: (ended: ComparedModel, total: number) => void;
}

export type ComparedModel = Omit<ModelRun, 'pictures'>;

export interface Comparison {
  readonly models: readonly ComparedModel[];
  /** The path of the HTML page. */
  readonly report: string;
}

/** The scene's own model keeps its options. */
function underModel(source: SceneSource, name: string): SceneSource {
  const data = source.data as { model?: { type?: string } };
  return data.model?.type === name ? source : { ...source, data: { ...data, model: name } };
}

/** A mistake that is not the model's is an error, not a reason to list beside every model. */
async function prepareAll(source: SceneSource, options: CompareOptions): Promise<Map<string, Prepared | SceneError>> {
  const known = [...(await loadRegistry(source, nodePlatform, options.plugins)).models.keys()];
  const unknown = options.models?.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new InputError(`There is no model ${quote(unknown)}. ${suggest(unknown, known)}`);
  if (options.models?.length === 0) throw new InputError('There are no models to compare. Name one or more.');
  const found = new Map<string, Prepared | SceneError>();
  for (const name of new Set(options.models ?? known)) {
    const outcome = await prepare(underModel(source, name), nodePlatform, options).catch((error: Error) => {
      if (error instanceof SceneError) return error;
      throw error;
    });
    if (!(outcome instanceof SceneError)) checkMemory(outcome);
    found.set(name, outcome);
  }
  const refusals = [...found.values()].filter((outcome) => outcome instanceof SceneError);
  if (refusals.length < found.size) return found;
  const problems = new Map(refusals.flatMap(({ problems }) => problems).map((each) => [each.message, each]));
  throw new SceneError([...problems.values()]);
}

const reasonOf = ({ problems }: SceneError): string =>
  problems
    .map(({ path, message }) =>
      path === 'model'
        ? message.replace(/^.*? cannot run this scene: it (.*?) These can: .*$/s, 'It $1')
        : `${path}: ${message}`,
    )
    .join('\n');

const figuresOf = (run: ModelRun): ComparedModel =>
  Object.fromEntries(Object.entries(run).filter(([key]) => key !== 'pictures')) as ComparedModel;

/** Runs a scene file, or a bundled scene, under each model that accepts it. They take turns, so that their costs compare. */
export async function compareModels(scene: string, options: CompareOptions): Promise<Comparison> {
  const source = await loadScene(scene);
  const candidates = await prepareAll(source, options);
  const report = join(options.out, 'report.html');
  return whileLocked(options.out, async () => {
    if (!options.overwrite && (await sizeOf(report)) !== undefined) {
      throw new FolderTakenError(
        `${options.out} holds an earlier report. Choose another folder with --out, or replace it with --overwrite.`,
      );
    }
    const { comparisonPage } = await import('../io/comparison-page.js');
    const runs: ModelRun[] = [];
    const total = candidates.size;
    for (const [model, candidate] of candidates) {
      // A finished model's memory can go.
      candidates.delete(model);
      if (candidate instanceof SceneError) runs.push({ model, stopped: 'declined', message: reasonOf(candidate) });
      else if (options.signal?.aborted) runs.push({ model, stopped: 'waiting' });
      else runs.push(await runModel(candidate, options));
      // After each model, so that a long comparison can be read as it goes and survives a crash.
      await writeWhole(report, [comparisonPage(source.name, runs)]);
      options.onModel?.(figuresOf(runs.at(-1)!), total);
    }
    return { models: runs.map(figuresOf), report };
  });
}
