import { execFile } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rename, rm, stat } from 'node:fs/promises';
import { availableParallelism, homedir } from 'node:os';
import { join } from 'node:path';

/** `scheduled` code is straight, in vectors, and already in a good order. `chained` code waits on its own results. */
export type Style = 'plain' | 'scheduled' | 'chained';

export interface Compiler {
  readonly description: string;
  readonly vectorBytes: number;
  /** The path of a shared library built from the source, now or by an earlier run. */
  compile(source: string, style?: Style): Promise<string>;
}

// Without contraction into fused multiply-adds, every back end rounds alike.
const flags = [
  process.arch === 'x64' ? '-march=native' : '-mcpu=native',
  ...['-O2', '-ffp-contract=off', '-fno-math-errno', '-fwrapv', '-fno-strict-aliasing', '-fPIC', '-w'],
];

function execute(command: string, parameters: readonly string[], input = ''): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(command, parameters, { maxBuffer: 2 ** 26 }, (error, output, messages) => {
      if (!error) return resolve(output);
      const cause =
        error.code === 'ENOENT' ? 'was not found' : `failed: ${messages.trim().slice(0, 600) || error.message}`;
      reject(new Error(`the C compiler "${command}" ${cause}`));
    });
    // A compiler that stops early reports why through its exit.
    child.stdin?.on('error', () => undefined).end(input);
  });
}

/** Libraries in this folder are loaded as code, so nobody else may be able to write there. */
async function privateCacheFolder(): Promise<string> {
  const { MENISCUS_CACHE, XDG_CACHE_HOME } = process.env;
  const folder = join(MENISCUS_CACHE || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'meniscus'), 'kernels');
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const { uid, mode } = await stat(folder);
  if (process.getuid && (uid !== process.getuid() || mode & 0o022)) {
    throw new Error(`other users can write to the kernel cache ${folder}`);
  }
  return folder;
}

/** Rejects with the cause when there is no compiler, or no safe place for its output. */
export async function findCompiler(command: string): Promise<Compiler> {
  // The predefined macros name both the compiler and the processor's features.
  const macros = await execute(command, [...flags, '-dM', '-E', '-x', 'c', '-']);
  const folder = await privateCacheFolder();
  const forGcc = (...options: string[]): string[] => (macros.includes('__clang__') ? [] : options);
  const further = {
    plain: [],
    // GCC's own reordering spills more registers and bunches the prefetches, which costs a tenth.
    scheduled: forGcc('-O1', '-fno-tree-ter'),
    // With registers to spare, interleaving the chains gains a fifth.
    chained: forGcc('-fschedule-insns', '-fsched-pressure'),
  };
  const vectorBytes = macros.includes('__AVX512F__') ? 64 : macros.includes('__AVX2__') ? 32 : 16;
  const version = /__VERSION__ "(.*)"/.exec(macros)?.[1] ?? '';
  const identity = `${flags.join(' ')}\n${macros.split('\n').sort().join('\n')}`;
  const queues = Array.from({ length: availableParallelism() }, (): Promise<unknown> => Promise.resolve());
  let turn = 0;

  const build = async (source: string, style: Style, library: string): Promise<void> => {
    if (existsSync(library)) return;
    const draft = `${library}.${randomUUID()}`;
    try {
      await execute(command, [...flags, ...further[style], '-shared', '-x', 'c', '-', '-o', draft, '-lm'], source);
      await rename(draft, library);
    } finally {
      await rm(draft, { force: true });
    }
  };
  return {
    description: `C compiled by ${command} ${version}, with ${8 * vectorBytes}-bit vectors`,
    vectorBytes,
    async compile(source, style = 'plain') {
      const library = join(
        folder,
        `${createHash('sha256').update(`${identity} ${further[style]}`).update(source).digest('hex').slice(0, 32)}.so`,
      );
      if (existsSync(library)) return library;
      const queue = turn++ % queues.length;
      const run = (): Promise<void> => build(source, style, library);
      await (queues[queue] = queues[queue].then(run, run));
      return library;
    },
  };
}
