import { builtIn } from '../../systems/index.js';
import { checkScene, SceneError } from '../node.js';
import type { Plugin, Scene, SimulationOptions } from '../node.js';

export const modelNames = builtIn.flatMap(({ models = [] }: Plugin) => models.map(({ name }) => name));

/** Fluids in lattice units, and the tension between them. */
export interface Materials {
  readonly fluids: Readonly<Record<string, { density: number; viscosity: number }>>;
  readonly tension: number;
  readonly gravity?: readonly number[];
}

const oil = { density: 1, viscosity: 0.1 };
const [water, gas] = [
  { density: 1, viscosity: 0.05 },
  { density: 0.25, viscosity: 0.025 },
];

const materials: readonly Materials[] = [
  { fluids: { oil, water }, tension: 0.005 },
  { fluids: { oil, water: gas }, tension: 0.005 },
  { fluids: { oil }, tension: 0 },
  // The tension that a pseudopotential gives these densities.
  { fluids: { oil, water: gas }, tension: 0.0084 },
  // For a model that solves no flow, and follows the drop's velocity. Its only pressure is that of the fluid's weight.
  { fluids: { oil, water }, tension: 0, gravity: [0, -1e-5, 0] },
];

/** False if the model declines the scene. Any other error is thrown. */
export function accepts(scene: Scene, options: SimulationOptions = { backend: 'js' }): Promise<boolean> {
  return checkScene(scene, options).then(
    () => true,
    (error: Error) =>
      error instanceof SceneError && /cannot run this scene/.test(error.message) ? false : Promise.reject(error),
  );
}

/** The scene of the first materials that its model accepts. So every model can be tried without being named. */
export async function firstAccepted(sceneOf: (materials: Materials) => Scene): Promise<Scene | undefined> {
  for (const each of materials) if (await accepts(sceneOf(each))) return sceneOf(each);
  return undefined;
}
