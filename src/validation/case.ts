import { createSimulation, significant } from '../node.js';
import type { SceneReference, Simulation, SimulationOptions } from '../node.js';

/** One measured value against its reference. */
export interface Check {
  readonly quantity: string;
  readonly measured: number;
  readonly reference: number;
  readonly tolerance: string;
  readonly passed: boolean;
}

export interface Case {
  readonly name: string;
  /** What is run, and on which grid. */
  readonly summary: string;
  /** Where the reference comes from: an exact solution, or author and year. */
  readonly source: string;
  run(options: SimulationOptions): Promise<Check[]>;
}

export interface Outcome extends Check {
  readonly case: string;
  readonly source: string;
}

type Comparison = (quantity: string, measured: number, reference: number, tolerance: number) => Check;

export const withinShare: Comparison = (quantity, measured, reference, share) => ({
  quantity,
  measured,
  reference,
  tolerance: `±${significant(100 * share, 6)}%`,
  passed: Math.abs(measured - reference) <= share * Math.abs(reference),
});

export const within: Comparison = (quantity, measured, reference, distance) => ({
  quantity,
  measured,
  reference,
  tolerance: `±${distance}`,
  passed: Math.abs(measured - reference) <= distance,
});

export const atLeast = (quantity: string, measured: number, reference: number): Check => ({
  quantity,
  measured,
  reference,
  tolerance: 'or more',
  passed: measured >= reference,
});
export const atMost = (quantity: string, measured: number, reference: number): Check => ({
  quantity,
  measured,
  reference,
  tolerance: 'or less',
  passed: measured <= reference,
});

/** Lends a simulation at its first step, and disposes of it afterwards. */
export async function simulate<Result>(
  scene: SceneReference,
  options: SimulationOptions,
  use: (simulation: Simulation) => Promise<Result>,
): Promise<Result> {
  const simulation = await createSimulation(scene, options);
  try {
    return await use(simulation);
  } finally {
    await simulation.dispose();
  }
}

/** Keeps several scenes alive at once, so that they can be timed in alternating rounds. */
export function simulateAll<Result>(
  [first, ...rest]: readonly SceneReference[],
  options: SimulationOptions,
  use: (simulations: Simulation[]) => Promise<Result>,
): Promise<Result> {
  return simulate(first, options, (simulation) =>
    rest.length ? simulateAll(rest, options, (others) => use([simulation, ...others])) : use([simulation]),
  );
}

/** The fields at the end of a scene's run, by name. */
export function finalFields(
  scene: SceneReference,
  options: SimulationOptions,
  ...names: string[]
): Promise<(Float32Array | Float64Array)[]> {
  return simulate(scene, options, async (simulation) => {
    await simulation.run();
    return (await simulation.frame(names)).fields.map(({ values }) => values);
  });
}

/** Runs the cases one after another, since each takes every core. */
export async function inTurn<Item, Result>(
  items: readonly Item[],
  run: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await run(item));
  return results;
}
