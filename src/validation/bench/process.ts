import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { packageRoot } from '../../node.js';
import type { Scene } from '../../node.js';
import type { BenchOptions } from './benchmark.js';

/** The number that `body` prints in a new process, where it sees `meniscus`, `scene` and `options`. */
export async function printedByNewProcess(
  body: string,
  scene: Scene,
  options: BenchOptions,
  launcher: readonly string[] = [],
): Promise<number> {
  const script = `const [library, scene, options] = JSON.parse(process.argv[1]);
    import(library).then(async (meniscus) => { ${body} });`;
  const library = pathToFileURL(join(packageRoot, 'dist', 'node.js')).href;
  const [command, ...parameters] = [
    ...launcher,
    process.execPath,
    '-e',
    script,
    JSON.stringify([library, scene, options]),
  ];
  return Number((await promisify(execFile)(command, parameters)).stdout);
}
