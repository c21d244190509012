import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gpuJsBackend } from '../backends/gpujs/index.js';
import { webGpuBackend } from '../backends/webgpu/index.js';
import { packageRoot } from './scenes.js';

/** Without a driver Dawn prints warnings, which every run with `auto` would then show. */
function mayHaveGpu(): boolean {
  if (process.platform !== 'linux' || process.env.VK_ICD_FILENAMES || process.env.VK_DRIVER_FILES) return true;
  const rendering = existsSync('/dev/dri') && readdirSync('/dev/dri').some((name) => name.startsWith('render'));
  return rendering || ['/dev/nvidiactl', '/dev/dxg'].some((path) => existsSync(path));
}

/** Dawn's instance must outlive every device. */
let dawn: Promise<GPU | string> | undefined;

async function findWebGpu(): Promise<GPU | string> {
  if (!mayHaveGpu()) return 'this machine has no GPU; use a CPU back end';
  return (dawn ??= import('webgpu').then(
    ({ create }) => create([]),
    (error: NodeJS.ErrnoException) =>
      error.code === 'ERR_MODULE_NOT_FOUND'
        ? 'WebGPU in Node needs an optional package; run "npm install webgpu@0.6.2"'
        : `the package webgpu does not load (${error.message}); install it again, or use a CPU back end`,
  ));
}

export const nodeWebGpu = webGpuBackend(findWebGpu);
export const nodeGpuJs = gpuJsBackend(
  () => import(pathToFileURL(join(packageRoot, 'dist', 'gpujs.js')).href),
  findWebGpu,
);
