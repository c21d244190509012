import { createRequire } from 'node:module';
import type { Program } from '../../kernel/program.js';
import type { BackendProvider } from '../backend.js';
import { CpuBackend } from '../cpu/backend.js';
import type { Spawn } from '../cpu/pool.js';
import type { Use } from '../cpu/variants.js';
import type { Linker } from '../cpu/worker.js';
import { findCompiler } from './compiler.js';
import type { Compiler, Style } from './compiler.js';
import { generateC } from './generate.js';

interface Library {
  readonly path: string;
  /** Workers have no module of their own from which to find koffi. */
  readonly importer: string;
}

type Koffi = typeof import('koffi');

const link: Linker<Library> = ({ path, importer }, memory) => {
  const koffi = process.getBuiltinModule('node:module').createRequire(importer)('koffi') as Koffi;
  const sweep = koffi.load(path).func('void sweep(void *base, int64_t table, int first, int last, int64_t results)');
  const base = new Uint8Array(memory.buffer, 0, 1);
  return (table, first, last, results) => void sweep(base, table, first, last, results);
};

/** Constant pointers save a wide stencil about a fifth, but take a second to compile: it must first have run about as long. */
const statementsInASecond = 6e10;

/** Much arithmetic on few numbers is a logarithm or the like. */
function styleOf({ vectorizable, body }: Program): Style {
  if (!vectorizable) return 'plain';
  const loads = body.filter(({ kind }) => kind === 'load').length;
  return loads <= 16 && body.length > 6 * loads ? 'chained' : 'scheduled';
}

/** Compiles a trial library, since a compiler can be present and still lack its linker or C library. */
async function workingCompiler(command: string): Promise<Compiler> {
  const compiler = await findCompiler(command);
  (createRequire(import.meta.url)('koffi') as Koffi).load(await compiler.compile('void trial(void) {}\n'));
  return compiler;
}

export function nativeBackend(
  spawn: Spawn,
  command = process.env.CC || 'cc',
  patience = statementsInASecond,
): BackendProvider {
  const name = 'native';
  let search: Promise<Compiler> | undefined;
  let vectorBytes = 16;
  const find = (): Promise<Compiler> => (search ??= workingCompiler(command));
  const repays = (program: Program, { pointers, statements }: Use): boolean =>
    program.vectorizable && pointers >= 24 && statements > patience;
  return {
    name,
    async obstacle() {
      try {
        ({ vectorBytes } = await find());
        return undefined;
      } catch (error) {
        return `${(error as Error).message}; it needs GCC or Clang (set CC) and a private cache folder (set MENISCUS_CACHE)`;
      }
    },
    source: (program) => generateC(program, vectorBytes),
    async create(arena, threads) {
      const compiler = await find();
      const build = async (program: Program, slots?: Float64Array): Promise<Library> => ({
        path: await compiler.compile(generateC(program, compiler.vectorBytes, slots), styleOf(program)),
        importer: import.meta.url,
      });
      const target = { name, description: compiler.description, build, specialization: { build, repays }, link };
      return new CpuBackend(target, arena, threads, spawn);
    },
  };
}
