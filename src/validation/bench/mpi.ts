import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { blockOf } from '../../engine/decomposition.js';
import { packageRoot, range, volumeOf, wholeBox } from '../../node.js';
import type { Box, Scene } from '../../node.js';
import { localLauncher } from '../../node/mpi/launcher.js';
import type { LocalLauncher } from '../../node/mpi/launcher.js';
import type { Benchmark, BenchOptions, Measured } from './benchmark.js';
import { cavity } from './lattice.js';
import type { RankFigures, RankTrial } from './rank.js';

/** The fine grid of Saito and others (2018). */
const jetGrid = [480, 1200, 480];
const jetRanks = [64, 512, 4096];

async function measure(launcher: LocalLauncher, ranks: number, trial: RankTrial): Promise<RankFigures[]> {
  const program = [process.execPath, join(packageRoot, 'dist', 'bench-rank.js'), JSON.stringify(trial)];
  const env = { ...process.env, ...launcher.environment };
  const { stdout } = await promisify(execFile)(launcher.command, [...launcher.parameters(ranks), ...program], { env });
  return JSON.parse(stdout) as RankFigures[];
}

/** The jet's method and density ratio, in a box. */
function jetMethod(side: number): Scene {
  const water = { density: 10, viscosity: 0.5 };
  const scene = cavity(side, true);
  return {
    ...scene,
    model: { type: 'color-gradient', lattice: 'D3Q27', collision: 'central-moments' },
    fluids: { ...scene.fluids, water },
  };
}

/** The cells on a block's faces that lie against other blocks. */
function borderCells(block: Box, size: readonly number[]): number {
  const faces = (axis: number): number =>
    Number(block.first[axis] > 0) + Number(block.first[axis] + block.size[axis] < size[axis]);
  return size.reduce((total, _, axis) => total + (faces(axis) * volumeOf(block)) / block.size[axis], 0);
}

/** Each rank sweeps at the measured rate, and then sends its border at the measured rate: no overlap is counted on. */
function* jetEstimate([figures]: readonly RankFigures[], side: number, idleBytes: number): Generator<Measured> {
  const { block, secondsPerStep, bytesSentPerStep, secondsPerExchange, peakBytes } = figures;
  const cellRate = volumeOf(block) / secondsPerStep;
  const borderBytes = bytesSentPerStep / borderCells(block, [side, side, side]);
  const byteRate = bytesSentPerStep / secondsPerExchange;
  yield { name: `jet's method, ${side}³ on two ranks, each`, value: cellRate / 1e6, unit: 'MLUPS' };
  yield { name: "jet's method, sent in a step for each border cell", value: borderBytes, unit: 'bytes' };
  yield { name: 'messages of that size within this machine', value: byteRate / 1e9, unit: 'GB/s' };
  for (const count of jetRanks) {
    const blocks = range(count).map((rank) => blockOf(wholeBox(jetGrid), rank, count)!);
    const seconds = Math.max(
      ...blocks.map((each) => volumeOf(each) / cellRate + (borderCells(each, jetGrid) * borderBytes) / byteRate),
    );
    const bytes = idleBytes + ((peakBytes - idleBytes) * Math.max(...blocks.map(volumeOf))) / volumeOf(block);
    const name = `ESTIMATE, not measured: ${jetGrid.join(' × ')} jet on ${count} ranks`;
    const ideal = volumeOf(wholeBox(jetGrid)) / count / cellRate;
    yield { name: `${name}, speed`, value: 1 / seconds, unit: 'steps a second' };
    yield { name: `${name}, efficiency`, value: (100 * ideal) / seconds, unit: '%' };
    yield { name: `${name}, memory of each`, value: bytes / 2 ** 20, unit: 'MiB' };
  }
}

async function* compare(
  launcher: LocalLauncher,
  { backend, size: side = 192 }: BenchOptions,
): AsyncGenerator<Measured> {
  const run = (scene: Scene, ranks: number, threads: number, timed: boolean): Promise<RankFigures[]> =>
    measure(launcher, ranks, { scene, options: { backend, threads }, timed });
  for (const model of ['single-phase', 'color-gradient']) {
    const scene = cavity(side, model !== 'single-phase');
    const rateOf = async (ranks: number): Promise<number> =>
      side ** 3 / (await run(scene, ranks, 2 / ranks, true))[0].secondsPerStep / 1e6;
    const [threaded, ranked] = [await rateOf(1), await rateOf(2)];
    const value = (100 * ranked) / threaded;
    yield { name: `${model}, ${side}³, one rank of two threads`, value: threaded, unit: 'MLUPS' };
    yield { name: `${model}, ${side}³, two ranks of one thread`, value: ranked, unit: 'MLUPS' };
    yield { name: `${model}, ranks over threads`, value, unit: '%', target: '85 or more', met: value >= 85 };
  }
  const [{ peakBytes: idleBytes }] = await run(cavity(8, true), 1, 1, false);
  yield { name: 'peak memory of a rank with next to no cells', value: idleBytes / 2 ** 20, unit: 'MiB' };
  let whole = 0;
  for (const ranks of [1, 2, 4]) {
    const figures = await run(cavity(side, true), ranks, 1, false);
    const bytes = Math.max(...figures.map(({ peakBytes }) => peakBytes - idleBytes));
    const value = (bytes * ranks) / (whole ||= bytes);
    yield {
      name: `color-gradient, peak memory of a rank of ${ranks}, beyond that`,
      value: bytes / 2 ** 20,
      unit: 'MiB',
    };
    if (ranks > 1)
      yield {
        name: `that, times ${ranks}, over one rank's`,
        value,
        unit: '',
        target: '1.25 or less',
        met: value <= 1.25,
      };
  }
  yield* jetEstimate(await run(jetMethod(side), 2, 1, true), side, idleBytes);
}

export const mpiBenchmark: Benchmark = {
  name: 'mpi',
  async *run(options) {
    const launcher = localLauncher('Open MPI') ?? localLauncher('MPICH');
    if (launcher) yield* compare(launcher, options);
    else yield { name: 'launchers found (install Open MPI or MPICH)', value: 0, unit: '', target: '1', met: false };
  },
};
