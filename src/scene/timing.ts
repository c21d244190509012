import type { ParsedScene } from './parse.js';

/** A scene's times, in steps. */
export interface Timing {
  /** Infinite when only `steady` ends the run. */
  readonly lastStep: number;
  readonly limit: 'steps' | 'time';
  readonly frameInterval: number;
  readonly probeInterval: number;
  /** Without one, checkpoints go by the clock. */
  readonly checkpointInterval?: number;
}

const defaultSamples = 100;
const leastProbeInterval = 10;
const openEndedProbeInterval = 1000;

export function planTiming(scene: ParsedScene): Timing {
  const { run, output } = scene.data;
  if (!run.steps && !run.time && !run.steady) scene.fail(run, 'the run has no end. Give "steps", "time" or "steady".');
  const bySteps = run.steps?.value ?? Infinity;
  const byTime = run.time ? Math.ceil(run.time.number * (1 - 1e-9)) : Infinity;
  const lastStep = Math.min(bySteps, byTime);
  const usual = Number.isFinite(lastStep)
    ? Math.max(leastProbeInterval, Math.ceil(lastStep / defaultSamples))
    : openEndedProbeInterval;
  return {
    lastStep,
    limit: byTime < bySteps ? 'time' : 'steps',
    frameInterval: output.every?.number ?? Infinity,
    probeInterval: (output.probesEvery ?? output.every)?.number ?? usual,
    checkpointInterval: run.checkpointEvery?.number,
  };
}
