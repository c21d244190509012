import { DeviceError } from '../backend.js';
import { describeAdapter, isSoftware, lostDevice, outOfMemory } from '../gpu.js';

/** The platform's WebGPU, or why there is none, with the remedy. */
export type FindWebGpu = () => Promise<GPU | string>;

export interface Adapter {
  readonly description: string;
  readonly software: boolean;
  /** The largest buffer that a kernel can use. */
  readonly bufferBytes: number;
  open(): Promise<Connection>;
}

/** A device that remembers its first failure, since WebGPU reports them long after the call. */
export class Connection {
  private failure?: Error;

  constructor(readonly device: GPUDevice) {
    void device.lost.then(({ message, reason }) => (this.failure ??= lostDevice(message.trim() || reason)));
    device.onuncapturederror = ({ error }) => {
      this.failure ??= new DeviceError(`The GPU refused its work (${error.message.trim()}). Use a CPU back end.`);
    };
  }

  check(): void {
    if (this.failure) throw this.failure;
  }

  /** Waits for the device. A loss is the better explanation of whatever else goes wrong meanwhile. */
  async settle<Result>(work: Promise<Result>): Promise<Result> {
    try {
      return await work;
    } catch (error) {
      await Promise.race([this.device.lost, new Promise((resolve) => setTimeout(resolve, 100))]);
      throw error;
    } finally {
      this.check();
    }
  }

  createBuffer(size: number, usage: number): GPUBuffer {
    this.device.pushErrorScope('out-of-memory');
    const buffer = this.device.createBuffer({ size, usage });
    const note = (error: GPUError | null): void => void (error && (this.failure = outOfMemory(size)));
    this.device.popErrorScope().then(note, () => undefined);
    return buffer;
  }
}

export async function findAdapter(find: FindWebGpu): Promise<Adapter | string> {
  const gpu = await find();
  if (typeof gpu === 'string') return gpu;
  const request = (): Promise<GPUAdapter | null> =>
    gpu.requestAdapter({ powerPreference: 'high-performance' }).catch(() => null);
  const adapter = await request();
  if (!adapter) return 'WebGPU finds no GPU here; check its driver, or use a CPU back end';
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  const name = [vendor, architecture].filter(Boolean).join(' ') || description || 'an unnamed adapter';
  const software = isFallbackAdapter || isSoftware(`${name} ${description}`);
  return {
    description: describeAdapter(name, software),
    software,
    bufferBytes: Math.min(maxBufferSize, maxStorageBufferBindingSize),
    async open() {
      // An adapter gives only one device.
      const fresh = await request();
      if (!fresh) throw lostDevice('its adapter is gone');
      return new Connection(
        await fresh.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } }),
      );
    },
  };
}
