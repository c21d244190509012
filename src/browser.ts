export * from './index.js';
export { decodeText } from './geometry/formats/text.js';
export { browserPlatform } from './browser/platform.js';
export { checkScene, createSimulation, prepareScene, runScene } from './browser/simulate.js';
export type { BrowserOptions, RunOptions, SceneReference } from './browser/simulate.js';
