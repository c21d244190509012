import { SystemError } from '../engine/index.js';
import type { Ranks } from '../engine/index.js';

/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

/** Refuses to go on if something that all ranks should have alike differs. That is the mark of code that sees only a block. */
export function requireAgreement(
  ranks: Ranks,
  values: () => readonly (readonly [name: string, value: unknown])[],
): void {
  if (ranks.count === 1) return;
  const differs = (value: unknown): boolean => {
    const ends = new Float64Array(2).fill(hashOf(JSON.stringify(value) ?? ''));
    ranks.reduce(ends, ['minimum', 'maximum']);
    return ends[0] !== ends[1];
  };
  const named = values();
  if (!differs(named)) return;
  const [name = 'The state'] = (differs(named.length) ? undefined : named.find(differs)) ?? [];
  throw new SystemError(
    `${name} differs from rank to rank, so the code behind it cannot run on several. On the host, a rank sees only its ` +
      'own block: use a reduction, host.sample or grid.ranks, or run without --mpi.',
  );
}
