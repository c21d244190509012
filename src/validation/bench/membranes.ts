import type { Benchmark } from './benchmark.js';

export const membraneBenchmarks: Benchmark[] = [];
