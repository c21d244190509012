import type { StageProfile } from '../node.js';
import { table } from './terminal.js';

/** The stages of a step, the dearest first. */
export function describeProfile(stages: readonly StageProfile[], steps: number): string {
  const total = stages.reduce((sum, { seconds }) => sum + seconds, 0);
  const rows = stages
    .toSorted((a, b) => b.seconds - a.seconds)
    .map(({ systems, over, seconds, bytes }) => [
      `${((100 * seconds) / total).toFixed(1)}%`,
      ((1e6 * seconds) / steps).toFixed(1),
      bytes ? (bytes / seconds / 1e9).toFixed(1) : '',
      over,
      systems.join(' + '),
    ]);
  return table([['share', 'µs a step', 'GB/s', 'over', 'systems'], ...rows]);
}
