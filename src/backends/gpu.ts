import type { ReductionKind } from '../kernel/expression.js';
import { DeviceError } from './backend.js';
import type { Needs } from './backend.js';
import { neutralValues } from './cpu/table.js';

// What the two GPU back ends share.

export const precisionObstacle = ({ precision }: Needs): string | undefined =>
  precision === 'f32' ? undefined : 'GPUs compute in f32 only; set "precision: f32", or use a CPU back end';

/** Renderers that imitate a GPU on the CPU. */
export const isSoftware = (renderer: string): boolean =>
  /swiftshader|llvmpipe|lavapipe|softpipe|software|basic render|\bwarp\b/i.test(renderer);

export const describeAdapter = (name: string, software: boolean): string =>
  `${name}, ${software ? 'software on the CPU' : 'a GPU'}`;

export const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;

export const lostDevice = (cause: string): DeviceError =>
  new DeviceError(
    `The GPU device was lost (${cause}), and the fields with it. Resume from a checkpoint, or use a CPU back end.`,
  );

export const outOfMemory = (bytes: number): DeviceError =>
  new DeviceError(`The GPU has no room for ${mebibytes(bytes)}. Use fewer cells, or a CPU back end.`);

/** Shading languages cannot spell infinity. */
export const finiteNeutrals: Record<ReductionKind, number> = { sum: 0, minimum: 3.4e38, maximum: -3.4e38 };

const operations: Record<ReductionKind, (a: number, b: number) => number> = {
  sum: (a, b) => a + b,
  minimum: Math.min,
  maximum: Math.max,
};

/** Finishes reductions in f64. `partials` holds equally many numbers for each, one reduction after another. */
export function combine(kinds: readonly ReductionKind[], partials: Float32Array, results: Float64Array): void {
  const count = partials.length / kinds.length;
  kinds.forEach((kind, slot) => {
    const own = partials.subarray(slot * count, (slot + 1) * count);
    results[slot] = own.reduce((total, value) => operations[kind](total, value), neutralValues[kind]);
  });
}
