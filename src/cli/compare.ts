import type { Command } from 'commander';
import { parse } from 'node:path';
import { compareModels } from '../node.js';
import type { ComparedModel, CompareOptions, Comparison } from '../node.js';
import { inOutputFolder } from './folder.js';
import { commaList, withScene } from './options.js';
import { interruptibly } from './signals.js';
import { exitCodes, figure, printResult, sayEnded, table } from './terminal.js';

function describe({ models, report }: Comparison): string {
  const rows = models
    .filter(({ stopped }) => stopped !== 'declined')
    .map((each) =>
      [each.model, each.stopped, each.steps, each.massDrift, each.spuriousSpeed, each.seconds].map(figure),
    );
  return `${table([['model', 'stopped', 'steps', 'mass drift', 'spurious speed', 'seconds'], ...rows])}\nThe report is ${report}`;
}

async function compare(scene: string, options: CompareOptions, command: Command): Promise<void> {
  let count = 0;
  const onModel = (ended: ComparedModel, total: number): void =>
    sayEnded(`Model ${++count} of ${total}, ${ended.model}`, ended);
  const result = await compareModels(scene, { ...options, onModel });
  printResult(command, result, () => describe(result));
  // That a model diverges is a finding, like any other in the report.
  if (options.signal?.aborted) process.exitCode = exitCodes.interrupted;
  else if (result.models.some(({ stopped }) => stopped === 'failed')) process.exitCode = exitCodes.failed;
  else if (result.models.every(({ steps }) => steps === undefined)) process.exitCode = exitCodes.diverged;
}

export function addCompare(program: Command): void {
  withScene(program.command('compare').description('run a scene under every model that accepts it'))
    .option('--models <a,b>', 'only these models', commaList)
    .option('--out <folder>', 'where to write (default: out/<scene>-compare, then with .2, and so on)')
    .option('--overwrite', 'replace the earlier report in the folder')
    .action((scene: string, options: CompareOptions, command: Command) =>
      interruptibly(
        (signal) =>
          inOutputFolder(`${parse(scene).name}-compare`, options, (out) =>
            compare(scene, { ...options, out, signal }, command),
          ),
        'the report',
      ),
    );
}
