import { javaScriptBackend } from '../backends/js/index.js';
import { webAssemblyBackend } from '../backends/wasm/index.js';
import type { Platform } from '../scene/platform.js';
import { addressOf, download, importPlugin } from './files.js';
import { browserGpuBackends } from './gpu.js';
import { spawnWorker, threadObstacle } from './threads.js';

export const browserPlatform: Platform = {
  backends: [...browserGpuBackends, webAssemblyBackend(spawnWorker), javaScriptBackend(spawnWorker)],
  threads: threadObstacle() ? 1 : navigator.hardwareConcurrency || 1,
  readFile: (path, scene) => download(addressOf(path, scene)),
  importModule: (path, scene) => importPlugin(addressOf(path, scene)),
};
