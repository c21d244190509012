#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, packageRoot } from '../node.js';
import { addBench } from './bench.js';
import { addCheck } from './check.js';
import { addAnalyze } from './analyze.js';
import { addInit } from './init.js';
import { addSweep } from './sweep.js';
import { addView } from './view.js';
import { addRun } from './run.js';
import { exitCodes, say } from './terminal.js';
import { addValidate } from './validate.js';

const { version, description } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as Record<
  string,
  string
>;
const program = new Command('meniscus')
  .description(description)
  .version(version)
  .option('--json', 'print the result as JSON')
  .exitOverride();
program.configureHelp({ showGlobalOptions: true });
for (const add of [addRun, addCheck, addView, addSweep, addInit, addAnalyze, addValidate, addBench]) add(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode && exitCodes.badInput;
  else if (error instanceof InputError) {
    say(error.message);
    process.exitCode = exitCodes.badInput;
  } else {
    say(`Meniscus failed: ${(error as Error).stack ?? error}`);
    process.exitCode = exitCodes.failed;
  }
}
