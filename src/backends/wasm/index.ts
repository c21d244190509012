import type { Program } from '../../kernel/program.js';
import { Arena } from '../arena.js';
import type { BackendProvider } from '../backend.js';
import { CpuBackend } from '../cpu/backend.js';
import type { Spawn } from '../cpu/pool.js';
import type { Use } from '../cpu/variants.js';
import type { Entry, Linker } from '../cpu/worker.js';
import { generateJavaScript } from '../js/generate.js';
import { generateWebAssembly } from './generate.js';

const link: Linker<WebAssembly.Module> = (module, memory) =>
  new WebAssembly.Instance(module, { arena: { memory: memory as WebAssembly.Memory } }).exports.sweep as Entry;

/** A module takes milliseconds to build. Fewer pointers stay in registers anyway. */
const repays = (program: Program, { pointers, size, launches }: Use): boolean =>
  pointers >= 10 && launches >= 3 && (program.vectorizable || size > 10_000);

export function webAssemblyBackend(spawn: Spawn): BackendProvider {
  const name = 'wasm';
  return {
    name,
    obstacle: async ({ bytes }) =>
      Arena.fitsWebAssembly(bytes) ? undefined : 'its memory ends at 4 GiB; use native, or fewer cells',
    source: (program) =>
      `// WebAssembly is emitted as bytes. These are the same statements.\n${generateJavaScript(program)}`,
    async create(arena, threads) {
      const build = (program: Program, slots?: Float64Array): Promise<WebAssembly.Module> =>
        WebAssembly.compile(generateWebAssembly(program, arena.shared, slots));
      const description = 'WebAssembly with 128-bit vectors';
      return new CpuBackend(
        { name, description, build, specialization: { build, repays }, link },
        arena,
        threads,
        spawn,
      );
    },
  };
}
