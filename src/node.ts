export * from './index.js';
export { bundledScenes, findScene, packageRoot } from './node/scenes.js';
export { checkScene, createSimulation, prepareScene, runScene } from './node/simulate.js';
export type { RunOptions, SceneReference } from './node/simulate.js';
