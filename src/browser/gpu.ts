import type { BackendProvider } from '../backends/backend.js';

export const browserGpuBackends: readonly BackendProvider[] = [];
