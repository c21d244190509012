import { Option } from 'commander';
import type { Command } from 'commander';
import { join } from 'node:path';
import { folderInSeries, FolderTakenError } from '../node.js';
import type { RunOptions } from '../node.js';

export function withFolder(command: Command, usual: string): Command {
  return command
    .option('--out <folder>', `where to write (default: ${usual}, then ${usual}.2, and so on)`)
    .option('--resume', 'go on from the latest checkpoints in the folder')
    .addOption(new Option('--overwrite', 'replace the earlier output in the folder').conflicts('resume'));
}

/** Without --out, each run gets a new folder, and --resume and --overwrite mean the latest. */
export async function inOutputFolder(
  name: string,
  { out, resume, overwrite }: RunOptions,
  work: (out: string) => Promise<void>,
): Promise<void> {
  const latest = Boolean(resume || overwrite);
  const choose = async (): Promise<string> => out ?? folderInSeries(join('out', name), latest);
  for (;;) {
    const folder = await choose();
    try {
      return await work(folder);
    } catch (error) {
      // Runs that start together pick the same new folder.
      if (latest || !(error instanceof FolderTakenError) || (await choose()) === folder) throw error;
    }
  }
}
