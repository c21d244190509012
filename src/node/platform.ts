import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import { javaScriptBackend } from '../backends/js/index.js';
import { nativeBackend } from '../backends/native/index.js';
import { webAssemblyBackend } from '../backends/wasm/index.js';
import type { Platform } from '../scene/platform.js';
import { nodeGpuJs, nodeWebGpu } from './gpu.js';
import { askForHugePages } from './huge-pages.js';
import { readInput } from './input.js';
import { importModule } from './modules.js';
import { spawnThread } from './threads.js';

export const nodePlatform: Platform = {
  backends: [
    nodeWebGpu,
    nativeBackend(spawnThread),
    webAssemblyBackend(spawnThread),
    javaScriptBackend(spawnThread),
    nodeGpuJs,
  ],
  threads: availableParallelism(),
  prepare: askForHugePages,
  readFile: (path, scene) => readInput(resolve(dirname(scene), path)),
  importModule,
};
