import { expect } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { bundledScenes, prepareScene } from '../../src/node.js';
import { selectBenchmarks } from '../../src/validation/bench/index.js';
import { selectCases } from '../../src/validation/index.js';
import { read } from './blocks.js';

const { name: packageName, version, scripts, peerDependencies } = JSON.parse(read('package.json'));
const isPlaceholder = (word) => /^[A-Z]+$/.test(word);

/** Gives the words to the real parser, and looks up the bundled scenes, params, cases and benchmarks that they name. */
async function checkMeniscus(words) {
  const program = createProgram();
  let parsed;
  for (const command of [program, ...program.commands]) command.configureOutput({ writeErr: () => undefined });
  for (const command of program.commands) command.action(() => void (parsed = command));
  program.parse(words, { from: 'user' });
  const names = parsed.args.filter((word) => !isPlaceholder(word));
  if (parsed.name() === 'validate') return void selectCases(names);
  if (parsed.name() === 'bench') return void selectBenchmarks(names);
  const { set = {}, vary = {} } = parsed.opts();
  // A name with a dot or a slash stands for the reader's own file.
  for (const scene of names.filter((word) => !/[./]/.test(word))) {
    expect(bundledScenes()).toContain(scene);
    const varied = Object.entries<string[]>(vary).map(([name, [first]]) => [name, first]);
    const values = { ...set, ...Object.fromEntries(varied) };
    if (Object.keys(values).length) await prepareScene(scene, { backend: 'js', set: values });
  }
}

function checkNpm([verb, subject]: string[]) {
  if (verb !== 'install') return expect([...Object.keys(scripts), 'pack']).toContain(verb === 'run' ? subject : verb);
  const peers = Object.entries(peerDependencies).map((pair) => pair.join('@'));
  const own = [`git+file:///path/to/${packageName}`, `/path/to/${packageName}-${version}.tgz`];
  expect([...peers, ...own]).toContain(subject);
}

/** A line for a shell. It fails on a program that it does not know. */
export async function checkCommand(line) {
  const words = (line.replace(/(^|\s)#.*| > .*/, '').match(/(?:"[^"]*"|[^\s"])+/g) ?? []).map((word) =>
    word.replaceAll('"', '').replace(/^\$SLURM_CPUS_PER_TASK$/, '8'),
  );
  const [program] = words;
  if (!program || ['module', 'export'].includes(program)) return;
  if (program === 'npm') return checkNpm(words.slice(1));
  expect(['meniscus', 'npx', 'mpirun', 'srun'], line).toContain(program);
  expect(words, line).toContain('meniscus');
  await checkMeniscus(words.slice(words.indexOf('meniscus') + 1));
}

export const commandNames = createProgram().commands.map((command) => command.name());
