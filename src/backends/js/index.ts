import { Arena } from '../arena.js';
import type { BackendProvider } from '../backend.js';
import { CpuBackend } from '../cpu/backend.js';
import type { Target } from '../cpu/backend.js';
import type { Spawn } from '../cpu/pool.js';
import type { Entry } from '../cpu/worker.js';
import { generateJavaScript } from './generate.js';

const target: Target<string> = {
  name: 'js',
  description: 'generated JavaScript',
  build: generateJavaScript,
  link: (source, memory) => new Function('buffer', source)(memory.buffer) as Entry,
};

/** The readable reference, against which the other back ends are tested. */
export function javaScriptBackend(spawn: Spawn): BackendProvider {
  return {
    name: target.name,
    obstacle: async ({ bytes }) =>
      Arena.fitsWebAssembly(bytes) ? undefined : 'it reaches only 4 GiB of memory; use native, or fewer cells',
    source: generateJavaScript,
    create: async (arena, threads) => new CpuBackend(target, arena, threads, spawn),
  };
}
