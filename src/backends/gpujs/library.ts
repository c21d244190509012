// The part of gpu.js that is used here. Its own declarations lack the WebGPU mode's results.

/** A kernel's output: a texture, a buffer, or nested arrays in the cpu mode. */
export interface Result {
  toArray?(): unknown;
  delete?(): void;
}

export interface Gpu {
  createKernel(source: string, settings: object): (...inputs: unknown[]) => Result | Promise<Result>;
  destroy(): Promise<void>;
}

export interface Library {
  GPU: new (settings: object) => Gpu;
  Input: new (values: Float32Array, size: readonly number[]) => object;
  WebGPUContext: object;
}

export type LoadLibrary = () => Promise<Library>;
