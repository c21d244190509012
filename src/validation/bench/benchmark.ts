import type { SimulationOptions } from '../../node.js';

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

/** The median of five rounds, after a warm-up. Steps come in pairs, as in-place streaming has two kinds. */
export async function secondsPerStep(advance: (steps: number) => Promise<unknown>): Promise<number> {
  const time = async (steps: number): Promise<number> => {
    const began = performance.now();
    await advance(steps);
    return (performance.now() - began) / steps;
  };
  await time(4);
  const steps = 2 * Math.ceil(roundMilliseconds / (await time(2)) / 2);
  const times: number[] = [];
  for (let round = 0; round < rounds; round++) times.push(await time(steps));
  return times.sort((a, b) => a - b)[rounds >> 1] / 1000;
}
