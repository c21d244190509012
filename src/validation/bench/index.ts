import { InputError, quote, suggest } from '../../node.js';
import { accuracyBenchmark } from './accuracy.js';
import type { Benchmark } from './benchmark.js';
import { frontBenchmarks } from './fronts.js';
import { membraneBenchmarks } from './membranes.js';
import { mpiBenchmark } from './mpi.js';
import { modelsBenchmark } from './models.js';
import { projectionBenchmarks } from './projection.js';
import { scalingBenchmark } from './scaling.js';
import { startBenchmark } from './start.js';
import { solidsBenchmark } from './solids.js';
import { latticeBenchmark } from './lattice.js';

const benchmarks: readonly Benchmark[] = [
  latticeBenchmark,
  modelsBenchmark,
  scalingBenchmark,
  startBenchmark,
  accuracyBenchmark,
  solidsBenchmark,
  ...membraneBenchmarks,
  ...projectionBenchmarks,
  ...frontBenchmarks,
  mpiBenchmark,
];

export function selectBenchmarks(names: readonly string[]): readonly Benchmark[] {
  if (!names.length) return [latticeBenchmark];
  return names.flatMap((name) => {
    const found = benchmarks.filter((each) => name === 'all' || each.name === name);
    if (!found.length)
      throw new InputError(
        `There is no benchmark ${quote(name)}. ${suggest(name, ['all', ...benchmarks.map((each) => each.name)])}`,
      );
    return found;
  });
}
