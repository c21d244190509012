import type { Command } from 'commander';
import { joinedRanks, significant } from '../node.js';

export const exitCodes = { failed: 1, badInput: 2, diverged: 3, interrupted: 130 } as const;

/** Names from a scene must not be able to steer the terminal. */
const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');

const write = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

/** Of an MPI job's ranks, only the first reports. */
export const speaks = (): boolean => joinedRanks()?.leads ?? true;

/** A message, on standard error. */
export const say = (text: string): void => (speaks() ? write(text) : undefined);

/** How one of several runs ended, with its reason or its warnings below. */
export function sayEnded(title: string, { stopped, message }: { stopped: string; message?: string }): void {
  const ending = stopped === 'declined' ? stopped : `stopped (${stopped})`;
  say(`${title}: ${ending}${message ? `\n${message.replace(/^/gm, '  ')}` : ''}`);
}

/** The cause of a failure. Any rank may give it, and then ends the job at once. */
export function sayFailure(text: string, code: number): void {
  const ranks = joinedRanks();
  ranks?.awaitTurnToFail();
  write(speaks() ? text : `Rank ${ranks!.rank}: ${text}`);
  process.exitCode = code;
  if (ranks && ranks.count > 1) process.exit();
}

/** A command's result, on standard output: as JSON with --json, else as text. */
export function printResult(command: Command, result: unknown, text: () => string): void {
  process.stdout.write(
    `${command.optsWithGlobals().json ? JSON.stringify(result, undefined, 2) : printable(text())}\n`,
  );
}

export function figure(value: number | string | null | undefined): string {
  if (typeof value !== 'number') return value ?? '-';
  if (Number.isInteger(value) && Math.abs(value) < 1e12) return String(value);
  return Math.abs(value) < 1e-3 || Math.abs(value) >= 1e7
    ? value.toExponential(3).replace(/\.?0*e/, 'e')
    : String(significant(value, 5));
}

export function table(rows: readonly (readonly string[])[], indent = ''): string {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0))) ?? [];
  return rows
    .map(
      (row) =>
        indent +
        row
          .map((text, column) => text.padEnd(widths[column]))
          .join('  ')
          .trimEnd(),
    )
    .join('\n');
}
