import type { Simulation } from './simulation.js';

export function watch(simulation: Simulation): void {
  void simulation;
}
