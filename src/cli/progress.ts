import { SingleBar } from 'cli-progress';
import type { Simulation } from '../node.js';

/** A bar on standard error. Where that is no terminal, it prints a line every few seconds. */
export function showProgress(simulation: Simulation): () => void {
  const { lastStep } = simulation.prepared.timing;
  const ends = Number.isFinite(lastStep);
  const bar = new SingleBar({
    format: ends ? '{bar} {percentage}%  step {value} of {total}  {eta_formatted} left' : 'step {value}, until steady',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 30,
    etaBuffer: 50,
    linewrap: true,
    noTTYOutput: true,
    notTTYSchedule: 5000,
    gracefulExit: false,
  });
  bar.start(ends ? lastStep : Number.MAX_SAFE_INTEGER, simulation.instant.step);
  simulation.progress$.subscribe(({ step }) => bar.update(step));
  return () => bar.stop();
}
