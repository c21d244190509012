import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { defer, from, lastValueFrom, mergeMap, toArray } from 'rxjs';
import { InputError, quote } from '../engine/index.js';
import { probeColumns } from '../io/csv.js';
import type { Prepared, SimulationOptions } from '../scene/prepare.js';
import type { Summary } from '../scene/simulation.js';
import { onAbort } from './abort.js';
import { fileName, FolderTakenError, namesIn, remove } from './files.js';
import { whileLocked } from './lock.js';
import { machineBytes, neededBytes } from './memory.js';
import { OutputFolder } from './output.js';
import { packageRoot } from './scenes.js';
import { prepareScene } from './simulate.js';
import type { FolderOptions } from './start.js';
import { reportSweep } from './sweep-report.js';

type Value = number | string;

export interface SweepOptions extends Omit<SimulationOptions, 'plugins'>, FolderOptions {
  /** The values of each param. Every combination is a case. */
  readonly vary: Readonly<Record<string, readonly Value[]>>;
  readonly out: string;
  /** Cases that run at once: as many as the cores and the memory allow, unless given. */
  readonly jobs?: number;
  /** The columns to plot. */
  readonly plot?: readonly string[];
  readonly signal?: AbortSignal;
  readonly onCase?: (ended: SweepCase, total: number) => void;
}

export interface SweepCase {
  readonly name: string;
  /** In the scene's units. A formula over other params stays text. */
  readonly params: Readonly<Record<string, Value>>;
  readonly folder: string;
  /** As in summary.json, or `failed`, or `waiting` if the sweep was interrupted first. */
  readonly stopped: string;
  readonly steps: number | null;
  readonly time: number | null;
  /** The columns of probes.csv at the end. A case that did not finish has none. */
  readonly readings: Readonly<Record<string, number | null>>;
  /** Why it diverged or failed, or else its warnings. */
  readonly message?: string;
}

export interface SweepResult {
  readonly cases: readonly SweepCase[];
  readonly table: string;
  readonly plot: string;
  readonly warnings: readonly string[];
}

interface Planned extends Pick<SweepCase, 'name' | 'params' | 'folder'> {
  readonly set: Record<string, Value>;
}

const mostCases = 10_000;

function combinations({ vary, set = {} }: SweepOptions): Record<string, Value>[] {
  const entries = Object.entries(vary);
  if (!entries.length) throw new InputError('There is nothing to sweep. Give --vary NAME=A,B,C.');
  for (const [name, values] of entries) {
    if (Object.hasOwn(set, name))
      throw new InputError(`The parameter ${quote(name)} is both set and varied. Choose one.`);
    if (!values.length || new Set(values.map(String)).size < values.length)
      throw new InputError(
        `The values of ${quote(name)} are [${values.join(', ')}]. Give one or more, each only once.`,
      );
  }
  const count = entries.reduce((product, [, values]) => product * values.length, 1);
  if (count > mostCases)
    throw new InputError(`The sweep has ${count} cases. Split it into sweeps of ${mostCases} at most.`);
  return entries.reduce<Record<string, Value>[]>(
    (partial, [name, values]) => partial.flatMap((each) => values.map((value) => ({ ...each, [name]: value }))),
    [{}],
  );
}

/** Checks every case before any runs, so that a mistyped value is not found hours later. */
async function plan(
  scene: string,
  options: SweepOptions,
): Promise<{ cases: Planned[]; bytes: number; example: Prepared }> {
  const cases: Planned[] = [];
  let [bytes, example] = [0, undefined as Prepared | undefined];
  for (const varied of combinations(options)) {
    const name = Object.entries(varied)
      .map((pair) => pair.join('='))
      .join(',');
    const set = { ...options.set, ...varied };
    example = await prepareScene(scene, { backend: options.backend, set }).catch((error: Error) => {
      throw error instanceof InputError
        ? new InputError(`In the case ${name}: ${error.message}`, { cause: error })
        : error;
    });
    const numbers = new Map(example.scene.parameters.list().map((each) => [each.name, each.value]));
    const params = Object.fromEntries(Object.entries(varied).map(([key, value]) => [key, numbers.get(key) ?? value]));
    cases.push({ name, set, params, folder: join(options.out, 'cases', fileName(name)) });
    bytes = Math.max(bytes, neededBytes(example));
  }
  return { cases, bytes, example: example! };
}

/** Runs a case in a process of its own, which nothing that goes wrong in it can leave. */
async function launch(
  scene: string,
  { set, folder }: Planned,
  { backend, threads, signal }: SweepOptions,
): Promise<{ code: number | null; message: string }> {
  const parameters = [
    ...['run', '--resume', '--out', resolve(folder), '--threads', String(threads), '--backend', backend ?? 'auto'],
    ...Object.entries(set).map((pair) => `--set=${pair.join('=')}`),
    ...['--', scene],
  ];
  // It stops with a checkpoint when its channel closes, so also when this process is killed.
  const child = fork(join(packageRoot, 'dist', 'cli.js'), parameters, {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: [],
  });
  const interrupt = (): void => void (child.connected && child.disconnect());
  let message: string | undefined;
  child.on('message', (text) => (message = String(text)));
  try {
    // Its last message may arrive after its exit, but not after its channel has closed.
    const [[code, killer]] = await onAbort(signal, interrupt, () =>
      Promise.all([once(child, 'exit'), once(child, 'disconnect')]),
    );
    return { code, message: message ?? `Its process ended with ${killer ?? `code ${code}`}.` };
  } catch (error) {
    return { code: null, message: (error as Error).message };
  }
}

async function runCase(scene: string, planned: Planned, example: Prepared, options: SweepOptions): Promise<SweepCase> {
  const { name, params, folder } = planned;
  const unfinished = { name, params, folder, steps: null, time: null, readings: {} };
  if (options.signal?.aborted) return { ...unfinished, stopped: 'waiting' };
  const { code, message } = await launch(scene, planned, options);
  if (code !== 0) {
    if (options.signal?.aborted || code === 130) return { ...unfinished, stopped: 'interrupted' };
    return { ...unfinished, stopped: code === 3 ? 'diverged' : 'failed', message };
  }
  const { stopped, steps, time, probes, warnings } = JSON.parse(
    await readFile(new OutputFolder(folder).summary, 'utf8'),
  ) as Summary;
  return {
    name,
    params,
    folder,
    stopped,
    steps,
    time,
    readings: Object.fromEntries(probeColumns(example, probes)),
    message: warnings.join('\n') || undefined,
  };
}

/** Runs a scene file, or a bundled scene, for a grid of values. A case that diverges or fails does not stop the others. */
export async function sweepScene(scene: string, options: SweepOptions): Promise<SweepResult> {
  const { out, resume, overwrite } = options;
  const { cases, bytes, example } = await plan(scene, options);
  const cores = availableParallelism();
  const usual = Math.min(cores / (options.threads ?? 1), (0.8 * machineBytes()) / bytes);
  const jobs = Math.min(cases.length, options.jobs ?? Math.max(1, Math.floor(usual)));
  const settings = { ...options, threads: options.threads ?? Math.max(1, Math.floor(cores / jobs)) };
  return whileLocked(out, async () => {
    const earlier = (await namesIn(out)).filter((name) => ['cases', 'sweep.csv', 'sweep.svg'].includes(name));
    if (earlier.length && !resume && !overwrite) {
      throw new FolderTakenError(
        `${out} holds an earlier sweep. Continue it with --resume, choose another folder with --out, or replace it with --overwrite.`,
      );
    }
    if (overwrite) {
      for (const name of await namesIn(join(out, 'cases')))
        await new OutputFolder(join(out, 'cases', name)).clear(example);
      for (const name of earlier.filter((each) => each !== 'cases')) await remove(join(out, name));
    }
    const run = async (planned: Planned): Promise<SweepCase> => {
      const ended = await runCase(scene, planned, example, settings);
      if (ended.stopped !== 'waiting') options.onCase?.(ended, cases.length);
      return ended;
    };
    const ended = await lastValueFrom(
      from(cases).pipe(
        mergeMap((planned) => defer(() => run(planned)), jobs),
        toArray(),
      ),
    );
    const byName = new Map(ended.map((each) => [each.name, each]));
    return reportSweep(
      cases.map(({ name }) => byName.get(name)!),
      example,
      options,
    );
  });
}
