import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { parse } from 'node:path';
import { sweepScene } from '../node.js';
import type { SweepCase, SweepOptions, SweepResult } from '../node.js';
import { inOutputFolder, withFolder } from './folder.js';
import { commaList, wholeNumber, withScene } from './options.js';
import { interruptibly } from './signals.js';
import { exitCodes, figure, printResult, say, sayEnded, table } from './terminal.js';

const mostColumns = 6;

function variation(text: string, earlier: SweepOptions['vary'] = {}): SweepOptions['vary'] {
  const [, name, list] = /^\s*([^=]+?)\s*=(.+)$/s.exec(text) ?? [];
  const values = [''];
  let depth = 0;
  // A comma within brackets belongs to a formula.
  for (const character of list ?? '') {
    depth += Number(character === '(') - Number(character === ')');
    if (character === ',' && !depth) values.push('');
    else values[values.length - 1] += character;
  }
  if (values.some((value) => !value.trim()))
    throw new InvalidArgumentError('Write it as NAME=A,B,C, such as speed="1 mm/s,2 mm/s".');
  if (Object.hasOwn(earlier, name))
    throw new InvalidArgumentError('That name is varied twice. Give all its values in one list.');
  return { ...earlier, [name]: values.map((value) => value.trim()) };
}

function describe({ cases, ...files }: SweepResult, plotted: readonly string[] = []): string {
  const names = Object.keys(cases[0].params);
  const all = [...new Set(cases.flatMap(({ readings }) => Object.keys(readings)))];
  const columns = all.filter((name) => !plotted.length || plotted.includes(name)).slice(0, mostColumns);
  const rows = cases.map(({ params, stopped, steps, readings }) =>
    [...names.map((name) => params[name]), stopped, steps, ...columns.map((name) => readings[name])].map(figure),
  );
  return `${table([[...names, 'stopped', 'steps', ...columns], ...rows])}\nThe whole table is in ${files.table}, and the plot in ${files.plot}`;
}

async function sweep(scene: string, out: string, options: SweepOptions, command: Command): Promise<void> {
  let count = 0;
  const onCase = (ended: SweepCase, total: number): void =>
    sayEnded(`Case ${++count} of ${total}, ${ended.name}`, ended);
  const result = await sweepScene(scene, { ...options, out, onCase });
  for (const warning of result.warnings) say(`Warning: ${warning}`);
  printResult(command, result, () => describe(result, options.plot));
  const outcomes = result.cases.map(({ stopped }) => (stopped === 'waiting' ? 'interrupted' : stopped));
  const worst = (['interrupted', 'failed', 'diverged'] as const).find((outcome) => outcomes.includes(outcome));
  if (worst === 'interrupted') say('Interrupted. Add --resume to the same command to go on.');
  if (worst) process.exitCode = exitCodes[worst];
}

export function addSweep(program: Command): void {
  withFolder(
    withScene(program.command('sweep').description('run a scene for a grid of parameter values')),
    'out/<scene>-sweep',
  )
    .requiredOption('--vary <name=a,b,c>', 'the values of a param; repeat it for a grid', variation)
    .option('--jobs <count>', 'cases that run at once, which share the cores', wholeNumber)
    .option('--plot <columns>', 'the columns to plot, with commas between', commaList)
    .action((scene: string, options: SweepOptions, command: Command) =>
      interruptibly((signal) =>
        inOutputFolder(`${parse(scene).name}-sweep`, options, (out) =>
          sweep(scene, out, { ...options, signal }, command),
        ),
      ),
    );
}
