import { createRequire } from 'node:module';
import type { Arena } from '../backends/arena.js';

const adviseHugePages = 14;
/** Below this, the pages that rounding up wastes cost more than they gain. */
const leastBytes = 2 ** 26;

/** A sweep walks dozens of arrays at once, which on 4 KiB pages keeps missing the processor's address cache. */
export function askForHugePages(arena: Arena, bytes: number): void {
  if (process.platform !== 'linux' || bytes < leastBytes) return;
  try {
    const koffi = createRequire(import.meta.url)('koffi') as typeof import('koffi');
    const madvise = koffi.load('libc.so.6').func('int madvise(void *start, size_t length, int advice)');
    madvise(new Uint8Array(arena.memory.buffer, 0, 1), bytes, adviseHugePages);
  } catch {
    // It is only advice: results are the same without it.
  }
}
