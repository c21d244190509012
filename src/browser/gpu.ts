import type { BackendProvider } from '../backends/backend.js';
import { gpuJsBackend } from '../backends/gpujs/index.js';
import { webGpuBackend } from '../backends/webgpu/index.js';

const findWebGpu = async (): Promise<GPU | string> =>
  navigator.gpu ?? 'this page has no WebGPU; it needs a recent browser, and https or localhost';

export const browserGpuBackends: readonly BackendProvider[] = [
  webGpuBackend(findWebGpu),
  gpuJsBackend(() => import(new URL('gpujs.js', import.meta.url).href), findWebGpu),
];
