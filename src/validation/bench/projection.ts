import type { Benchmark } from './benchmark.js';

export const projectionBenchmarks: Benchmark[] = [];
