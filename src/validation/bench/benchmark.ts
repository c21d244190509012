import type { SimulationOptions } from '../../node.js';
import { inTurn } from '../case.js';

export interface BenchOptions extends SimulationOptions {
  readonly size?: number;
  readonly models?: readonly string[];
}

export interface Measured {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  readonly target?: string;
  readonly met?: boolean;
}

export interface Figure extends Measured {
  readonly benchmark: string;
}

export interface Benchmark {
  readonly name: string;
  run(options: BenchOptions): AsyncIterable<Measured>;
}

const [rounds, roundMilliseconds] = [5, 400];

export type Advance = (steps: number) => Promise<unknown>;

async function millisecondsPerStep(advance: Advance, steps: number): Promise<number> {
  const began = performance.now();
  await advance(steps);
  return (performance.now() - began) / steps;
}

/** Runs until `native` has compiled its busy kernels for this grid: 300 steps, or fewer if they are slow. */
export async function warmUp(advance: Advance): Promise<void> {
  const began = performance.now();
  for (let taken = 0; taken < 300 && performance.now() - began < 10_000; taken += 10) await advance(10);
}

/** Seconds a step: the median of five rounds for each, taken in turn. `lengths` are the steps in a round of each. */
export async function timeAlternately(advances: readonly Advance[], lengths: readonly number[]): Promise<number[]> {
  const times = advances.map((): number[] => []);
  for (let round = 0; round < rounds; round++)
    for (const [each, advance] of advances.entries())
      times[each].push(await millisecondsPerStep(advance, lengths[each]));
  return times.map((values) => values.sort((a, b) => a - b)[rounds >> 1] / 1000);
}

/** The same, in rounds that last about equally long. Steps come in pairs, as in-place streaming has two kinds. */
export async function secondsPerStepOfEach(advances: readonly Advance[]): Promise<number[]> {
  const lengths = await inTurn(advances, async (advance) => {
    await advance(4);
    return 2 * Math.ceil(roundMilliseconds / (await millisecondsPerStep(advance, 2)) / 2);
  });
  return timeAlternately(advances, lengths);
}

export const secondsPerStep = async (advance: Advance): Promise<number> => (await secondsPerStepOfEach([advance]))[0];
