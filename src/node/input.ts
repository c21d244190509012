import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import { quote } from '../engine/index.js';

/** The most that Node reads at once. */
const mostGeometryBytes = 2 ** 31 - 1;

async function missing(path: string): Promise<string> {
  if (process.platform !== 'win32' && path.includes('\\')) return 'there is no such file; part folders with "/"';
  const names = await readdir(dirname(path)).catch(() => []);
  const wanted = basename(path).toLowerCase().slice(0, 255);
  const lowered = names.map((name) => name.toLowerCase());
  const nearest = names.length ? closest(wanted, lowered) : undefined;
  const isNear = nearest !== undefined && distance(wanted, nearest) <= 3;
  return `there is no such file in ${dirname(path)}${isNear ? `, but there is ${quote(names[lowered.indexOf(nearest)])}` : ''}`;
}

/** A user's file. Its size is checked first. A failure's message is the cause, to follow "cannot read …: ". */
export async function readInput(path: string, mostBytes = mostGeometryBytes): Promise<Uint8Array> {
  const found = await stat(path).catch(async (error: NodeJS.ErrnoException) => {
    throw error.code === 'ENOENT' ? new Error(await missing(path), { cause: error }) : error;
  });
  if (found.isDirectory()) throw new Error('it is a folder, not a file');
  // A device could go on for ever. A pipe ends, and is how a shell passes a program's output.
  if (!found.isFile() && !found.isFIFO()) throw new Error('it is a device, not a file');
  if (found.size > mostBytes) throw new Error(`its ${found.size} bytes are more than the limit of ${mostBytes}`);
  return readFile(path);
}
