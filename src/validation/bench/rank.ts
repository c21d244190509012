// One rank of the MPI benchmark. The first prints what all have measured.
import { createSimulation, joinRanks } from '../../node.js';
import type { Box, Scene, SimulationOptions } from '../../node.js';
import { secondsPerStep } from './benchmark.js';

export interface RankTrial {
  readonly scene: Scene;
  readonly options: SimulationOptions;
  /** Otherwise it takes only a few steps. */
  readonly timed: boolean;
}

export interface RankFigures {
  readonly block: Box;
  readonly secondsPerStep: number;
  readonly bytesSentPerStep: number;
  /** For swapping a step's bytes with one other rank, with nothing else going on. */
  readonly secondsPerExchange: number;
  readonly peakBytes: number;
}

const { scene, options, timed } = JSON.parse(process.argv[2]) as RankTrial;
const ranks = joinRanks();
const simulation = await createSimulation(scene, { ...options, mpi: true });
const { engine, world } = simulation;
await simulation.advance(2);
const before = engine.bytesSent;
await simulation.advance(2);
const bytesSentPerStep = (engine.bytesSent - before) / 2;
// Each rank would choose its own number of steps.
const stepping = timed ? await secondsPerStep((steps) => simulation.advance(ranks.gather(steps)[0])) : 0;
const peakBytes = 1024 * process.resourceUsage().maxRSS;

function secondsPerExchange(): number {
  const [bytes] = ranks.gather(bytesSentPerStep);
  const [sent, received] = [0, 1].map(() => [{ peer: 1 - ranks.rank, bytes: new Uint8Array(bytes).fill(1) }]);
  const channel = ranks.channel(sent, received);
  const times = Array.from({ length: 51 }, () => {
    const began = performance.now();
    channel.start();
    channel.finish();
    return performance.now() - began;
  });
  return times.sort((a, b) => a - b)[25] / 1000;
}

const figures = ranks.gather<RankFigures>({
  block: world.grid.block,
  secondsPerStep: stepping,
  bytesSentPerStep,
  secondsPerExchange: timed && ranks.count === 2 ? secondsPerExchange() : 0,
  peakBytes,
});
if (ranks.leads) console.log(JSON.stringify(figures));
await simulation.dispose();
