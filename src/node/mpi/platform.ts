import type { BackendProvider } from '../../backends/backend.js';
import type { Platform } from '../../scene/platform.js';
import { joinRanks } from './ranks.js';

const onOneRankOnly = (provider: BackendProvider): BackendProvider => ({
  ...provider,
  obstacle: async () => 'ranks exchange their halos in main memory; use native, wasm or js, or run without --mpi',
});

/** The platform, as one rank of the MPI job that this process was started in. */
export function onRanks(platform: Platform): Platform {
  const ranks = joinRanks();
  const backends = platform.backends.map((each) => (each.profile && ranks.count > 1 ? onOneRankOnly(each) : each));
  return { ...platform, backends, ranks, threads: ranks.cores };
}
