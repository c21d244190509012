#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DeviceError, DivergedError, InputError, packageRoot, StorageError } from '../node.js';
import { addBench } from './bench.js';
import { addCheck } from './check.js';
import { addCompare } from './compare.js';
import { addAnalyze } from './analyze.js';
import { addInit } from './init.js';
import { addSweep } from './sweep.js';
import { addView } from './view.js';
import { addRun } from './run.js';
import { exitCodes, say, sayFailure } from './terminal.js';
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
for (const add of [addRun, addCheck, addView, addSweep, addCompare, addInit, addAnalyze, addValidate, addBench])
  add(program);

const failures = [
  [InputError, exitCodes.badInput],
  [DivergedError, exitCodes.diverged],
  [DeviceError, exitCodes.failed],
  [StorageError, exitCodes.failed],
] as const;

// A run must outlive the terminal or the pipe that it reports to.
process.stderr.on('error', () => undefined);
process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
  if (code === 'EPIPE') return;
  say(`Cannot print the result: ${message}.`);
  process.exitCode ||= exitCodes.failed;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode && exitCodes.badInput;
  else {
    const expected = failures.find(([kind]) => error instanceof kind);
    const message = expected ? (error as Error).message : `Meniscus failed: ${(error as Error).stack ?? error}`;
    sayFailure(message, expected?.[1] ?? exitCodes.failed);
    // For the sweep that started this process.
    if (process.connected) process.send!(message);
  }
}
