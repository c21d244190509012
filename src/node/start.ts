import { InputError } from '../engine/index.js';
import type { Prepared, SimulationOptions } from '../scene/prepare.js';
import type { Checkpoint } from './checkpoint.js';
import { Checkpoints } from './checkpoints.js';
import { continuing } from './origin.js';
import { OutputFolder } from './output.js';

export interface FolderOptions {
  /** Continue the run in the folder from its latest whole checkpoint, or start it if it has none. */
  readonly resume?: boolean;
  /** Replace the run in the folder. */
  readonly overwrite?: boolean;
}

/** Where a run will start from. Finding out changes nothing in the folder. */
export async function findStart(
  prepared: Prepared,
  out: string,
  options: FolderOptions & SimulationOptions,
): Promise<{ prepared: Prepared; checkpoint?: Checkpoint }> {
  const folder = new OutputFolder(out);
  if (options.overwrite) return { prepared };
  const warnings: string[] = [];
  const { ranks } = prepared.context.grid;
  const checkpoints = new Checkpoints(out);
  const latest = (): Promise<Checkpoint | undefined> => checkpoints.latest((text) => warnings.push(text));
  const checkpoint = options.resume ? await checkpoints.share(ranks, latest) : undefined;
  const origin = options.resume
    ? (checkpoint?.header.origin ?? (await ranks.byLeader(() => folder.origin())))
    : undefined;
  if (!origin) {
    const resume = options.resume ? 'It has no checkpoint to resume from.' : 'Continue it with --resume.';
    const remedy = `${resume} To start anew, choose another folder with --out, or replace it with --overwrite.`;
    await ranks.byLeader(() => folder.requireUnused(prepared, remedy));
    return { prepared };
  }
  prepared = await continuing(origin, prepared, out, options);
  const { lastStep } = prepared.timing;
  if (checkpoint && checkpoint.step > lastStep) {
    throw new InputError(
      `The run in ${out} is at step ${checkpoint.step}, and the scene ends at step ${lastStep}. Give it a longer "run".`,
    );
  }
  for (const warning of warnings) prepared.context.warn(undefined, warning);
  return { prepared, checkpoint };
}
