import { roundUp } from '../arena.js';
import { DeviceError } from '../backend.js';
import type { Traffic } from '../backend.js';
import { copySource } from './generate.js';
import type { Gpu, Library, Result } from './library.js';
import type { Mode, Session } from './modes.js';

export interface Shape {
  readonly length: number;
  readonly components: number;
  /** One unless given. */
  readonly lanes?: number;
}

/** An array on the device. It never changes: a kernel cannot read its own output, so each makes a new one. */
export interface Texture extends Shape {
  readonly result: Result;
}

const bytesOf = ({ length, components, lanes = 1 }: Shape): number => 4 * length * components * lanes;

/** A kernel is compiled for one length, so lists that change their own get few different ones. */
export const paddedLength = (count: number): number =>
  roundUp(count || 1, Math.max(64, 2 ** Math.floor(Math.log2(count) - 3)));

/** Runs gpu.js kernels, given as source, on textures. */
export class Machine {
  readonly traffic: Traffic = { readBacks: 0, uploads: 0, deviceBytes: 0 };
  private readonly kernels = new Map<string, Map<string, ReturnType<Gpu['createKernel']>>>();

  constructor(
    private readonly library: Library,
    readonly mode: Mode,
    readonly session: Session,
  ) {}

  async run(source: string, shape: Shape, inputs: readonly (Texture | number)[]): Promise<Texture> {
    return this.call(
      source,
      shape,
      inputs.map((input) => (typeof input === 'number' ? input : input.result)),
    );
  }

  /** `values` holds one component after another. */
  async upload(values: Float32Array, components: number): Promise<Texture> {
    const shape = { length: values.length / components, components };
    this.traffic.uploads++;
    return this.call(copySource, shape, [new this.library.Input(values, this.outputOf(shape))]);
  }

  /** By component, then element, then lane. */
  async download(texture: Texture): Promise<Float32Array> {
    const values = new Float32Array(bytesOf(texture) / 4);
    let filled = 0;
    const append = (part: unknown): void => {
      if (!(part instanceof Float32Array)) return (part as unknown[]).forEach(append);
      values.set(part, filled);
      filled += part.length;
    };
    const { result } = texture;
    const nested = await this.explain(() => result.toArray?.() ?? result);
    // A lost WebGL context reads as zeros.
    this.session.check?.();
    append(nested);
    this.traffic.readBacks++;
    return values;
  }

  free(...textures: readonly Texture[]): void {
    for (const texture of textures) {
      texture.result.delete?.();
      this.traffic.deviceBytes -= bytesOf(texture);
    }
  }

  private outputOf({ length, components }: Shape): number[] {
    return [length / this.mode.fold, this.mode.fold, components];
  }

  private async call(source: string, shape: Shape, inputs: readonly unknown[]): Promise<Texture> {
    const result = await this.explain(() => this.kernelFor(source, shape)(...inputs));
    this.traffic.deviceBytes += bytesOf(shape);
    return { length: shape.length, components: shape.components, lanes: shape.lanes, result };
  }

  /** If the device has failed, that is the cause of whatever gpu.js throws. */
  private async explain<Value>(work: () => Value | Promise<Value>): Promise<Value> {
    try {
      return await work();
    } catch (error) {
      await this.session.finish();
      throw error;
    }
  }

  private kernelFor(source: string, shape: Shape): ReturnType<Gpu['createKernel']> {
    const { length, components, lanes = 1 } = shape;
    if (!this.kernels.has(source)) this.kernels.set(source, new Map());
    const [known, key] = [this.kernels.get(source)!, `${length} ${components}`];
    if (known.has(key)) return known.get(key)!;
    const { limits } = this.mode;
    if (length > limits.length || length * components > limits.total) {
      throw new DeviceError(
        `The back end gpujs cannot hold an array of ${length} × ${components} numbers on this device. ` +
          'Use fewer cells, or another back end.',
      );
    }
    this.session.activate?.();
    const kernel = this.session.gpu.createKernel(source, {
      output: this.outputOf(shape),
      returnType: lanes > 1 ? `Array(${lanes})` : 'Number',
      pipeline: true,
      immutable: true,
      dynamicArguments: true,
      precision: 'single',
      tactic: 'precision',
      fixIntegerDivisionAccuracy: false,
      // Loops would stop at 1000 without a word.
      loopMaxIterations: 2 ** 30,
    });
    known.set(key, kernel);
    return kernel;
  }
}
