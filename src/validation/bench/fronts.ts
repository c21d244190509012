import type { Benchmark } from './benchmark.js';

export const frontBenchmarks: Benchmark[] = [];
