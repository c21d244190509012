import { Option } from 'commander';
import type { Command } from 'commander';
import { join, parse } from 'node:path';
import { folderInSeries } from '../node.js';
import type { RunOptions } from '../node.js';

export function withFolder(command: Command, usual: string): Command {
  return command
    .option('--out <folder>', `where to write (default: ${usual}, then ${usual}.2, and so on)`)
    .option('--resume', 'go on from the latest checkpoints in the folder')
    .addOption(new Option('--overwrite', 'replace the earlier output in the folder').conflicts('resume'));
}

/** Without --out, each run gets a new folder, and --resume and --overwrite mean the latest. */
export async function outputFolder(
  scene: string,
  { out, resume, overwrite }: RunOptions,
  suffix = '',
): Promise<string> {
  return out ?? folderInSeries(join('out', parse(scene).name + suffix), Boolean(resume || overwrite));
}
