import { Arena } from '../arena.js';
import type { BackendProvider } from '../backend.js';
import { CpuBackend } from '../cpu/backend.js';
import type { Spawn } from '../cpu/pool.js';
import type { Entry, Linker } from '../cpu/worker.js';
import { generateJavaScript } from '../js/generate.js';
import { generateWebAssembly } from './generate.js';

const link: Linker<WebAssembly.Module> = (module, memory) =>
  new WebAssembly.Instance(module, { arena: { memory: memory as WebAssembly.Memory } }).exports.sweep as Entry;

export function webAssemblyBackend(spawn: Spawn): BackendProvider {
  const name = 'wasm';
  return {
    name,
    obstacle: async ({ bytes }) =>
      Arena.fitsWebAssembly(bytes) ? undefined : 'its memory ends at 4 GiB; use native, or fewer cells',
    source: (program) =>
      `// WebAssembly is emitted as bytes. These are the same statements.\n${generateJavaScript(program)}`,
    create: async (arena, threads) =>
      new CpuBackend(
        {
          name,
          description: 'WebAssembly with 128-bit vectors',
          build: (program) => WebAssembly.compile(generateWebAssembly(program, arena.shared)),
          specialize: (program, slots) => WebAssembly.compile(generateWebAssembly(program, arena.shared, slots)),
          link,
        },
        arena,
        threads,
        spawn,
      ),
  };
}
