import { mkdir, readFile, realpath, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { changing, FolderTakenError, remove } from './files.js';

/** A run that has just been told to stop needs a moment for its checkpoint. */
const patience = { tries: 20, milliseconds: 100 };

/** Tells a living process from a later one with the same number, where the system can. */
async function identityOf(pid: number): Promise<string | undefined> {
  if (process.platform === 'linux') {
    const status = await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => undefined);
    const [state, ...rest] = status?.slice(status.lastIndexOf(')') + 2).split(' ') ?? [];
    const startTime = rest[18];
    return state && state !== 'Z' ? startTime : undefined;
  }
  try {
    return process.kill(pid, 0) && 'alive';
  } catch {
    return undefined;
  }
}

/** Keeps other runs on this machine out of a folder. The lock of a run that was killed is taken over. */
export async function whileLocked<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  const path = join(folder, '.lock');
  await changing(folder, () => mkdir(folder, { recursive: true }));
  const claimOf = async (pid: number): Promise<string> =>
    [pid, await identityOf(pid), hostname(), await realpath(folder)].join('\n');
  const claim = await claimOf(process.pid);
  const take = (): Promise<boolean> =>
    writeFile(path, claim, { flag: 'wx' }).then(
      () => true,
      (error: NodeJS.ErrnoException) => (error.code === 'EEXIST' ? false : Promise.reject(error)),
    );
  for (let tries = 0; !(await changing(path, take)); tries++) {
    const found = await readFile(path, 'utf8').catch(() => '');
    const pid = parseInt(found);
    // An empty lock may be one that is being written.
    const held = found ? pid > 0 && (await identityOf(pid)) && found === (await claimOf(pid)) : !tries;
    if (!held) await remove(path);
    else if (tries < patience.tries) await setTimeout(patience.milliseconds);
    else
      throw new FolderTakenError(
        `Process ${pid} is still running in ${folder}. Stop it, or choose another folder with --out.`,
      );
  }
  try {
    return await work();
  } finally {
    await remove(path);
  }
}
