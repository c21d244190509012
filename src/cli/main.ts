#!/usr/bin/env node
import { CommanderError } from 'commander';
import { DeviceError, DivergedError, InputError, StorageError } from '../node.js';
import { createProgram } from './program.js';
import { exitCodes, say, sayFailure } from './terminal.js';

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
  await createProgram().parseAsync();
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
