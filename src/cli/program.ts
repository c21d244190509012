import { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../node.js';
import { addAnalyze } from './analyze.js';
import { addBench } from './bench.js';
import { addCheck } from './check.js';
import { addCompare } from './compare.js';
import { addInit } from './init.js';
import { addRun } from './run.js';
import { addSweep } from './sweep.js';
import { addValidate } from './validate.js';
import { addView } from './view.js';

const { version, description } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as Record<
  string,
  string
>;

/** Every command, with its arguments and options. */
export function createProgram(): Command {
  const program = new Command('meniscus')
    .description(description)
    .version(version)
    .option('--json', 'print the result as JSON')
    .exitOverride();
  program.configureHelp({ showGlobalOptions: true });
  for (const add of [addRun, addCheck, addView, addSweep, addCompare, addInit, addAnalyze, addValidate, addBench])
    add(program);
  return program;
}
