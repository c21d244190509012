import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { localLauncher } from '../../src/node/mpi/launcher.js';
import { folderWith, requires } from './index.js';
import { readJson } from './runs.js';

/** The scenes are too small to repay V8's optimising compilers. */
const unoptimized = ['--no-opt', '--liftoff-only'];

export function requireMpi(test, flavor) {
  requires(test, localLauncher(flavor) ? undefined : `${flavor} is not installed`);
}

/** Runs Node on several ranks. It gives the exit code, and what was printed. */
export function mpirun(flavor, ranks, script, cwd?) {
  const { command, parameters, environment } = localLauncher(flavor);
  const options = { cwd, env: { ...process.env, ...environment }, timeout: 280_000 };
  return new Promise((resolve) =>
    execFile(
      command,
      [...parameters(ranks), process.execPath, ...unoptimized, ...script],
      options,
      (error, stdout, stderr) => resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ),
  );
}

/** Runs scenes in one job. A run is `runScene`'s options with its `scene`, and an outcome its summary or `error`. */
export async function runOnRanks(flavor, ranks, runs) {
  const file = join(folderWith(), 'runs.json');
  writeFileSync(file, JSON.stringify(runs));
  const { code, stderr } = await mpirun(flavor, ranks, [join(import.meta.dirname, '../mpi/job.js'), file]);
  if (code) throw new Error(`The job ended with ${code}: ${stderr}`);
  return readJson(file);
}
