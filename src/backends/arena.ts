import type { Precision } from '../kernel/expression.js';

export interface Block {
  readonly address: number;
  readonly bytes: number;
}

export type Numbers = Float32Array | Float64Array | Int32Array;

/** A cache line, and the widest vector. */
export const lineBytes = 64;
/** Where WebAssembly memory, and the reach of one typed array, ends. */
const addressableBytes = 2 ** 32 - 2 ** 16;

const pageBytes = 2 ** 16;
const minimumHeadroom = 2 ** 29;

export const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

/** One buffer for all of a world's arrays, which every CPU back end and thread reads in place. */
export class Arena {
  readonly memory: { readonly buffer: ArrayBufferLike };
  readonly shared = typeof SharedArrayBuffer !== 'undefined';
  private top = lineBytes;
  private readonly released: Block[] = [];

  /** The headroom is for lists that grow. Pages that are never touched cost nothing. */
  constructor(
    readonly plannedBytes: number,
    readonly precision: Precision,
  ) {
    const wanted = roundUp(plannedBytes + Math.max(minimumHeadroom, plannedBytes / 2), pageBytes);
    const pages = Math.min(wanted, addressableBytes) / pageBytes;
    this.memory = Arena.fitsWebAssembly(plannedBytes)
      ? new WebAssembly.Memory({ initial: pages, maximum: pages, shared: this.shared })
      : { buffer: new SharedArrayBuffer(wanted) };
  }

  static fitsWebAssembly(plannedBytes: number): boolean {
    return plannedBytes + minimumHeadroom / 2 <= addressableBytes;
  }

  /** The bytes handed out so far, those released included. */
  get used(): number {
    return this.top;
  }

  /** The block is zeroed. */
  allocate(bytes: number): Block {
    const size = roundUp(Math.max(bytes, 1), lineBytes);
    const reusable = this.released.findIndex((block) => block.bytes >= size && block.bytes <= 2 * size);
    if (reusable >= 0) {
      const [block] = this.released.splice(reusable, 1);
      this.integers(block).fill(0);
      return block;
    }
    if (this.top + size > this.memory.buffer.byteLength) {
      const megabytes = (value: number): number => Math.ceil(value / 2 ** 20);
      throw new RangeError(
        `The simulation needs ${megabytes(this.top + size)} MiB, more than the ` +
          `${megabytes(this.memory.buffer.byteLength)} MiB set aside for it. Use fewer particles or boundary cells.`,
      );
    }
    const block = { address: this.top, bytes: size };
    this.top += size;
    return block;
  }

  release(block: Block): void {
    this.released.push(block);
  }

  elementBytes(type: 'real' | 'integer'): number {
    return type === 'real' && this.precision === 'f64' ? 8 : 4;
  }

  view(type: 'real' | 'integer', address: number, length: number): Numbers {
    const real = this.precision === 'f32' ? Float32Array : Float64Array;
    return new (type === 'real' ? real : Int32Array)(this.memory.buffer as ArrayBuffer, address, length);
  }

  integers(block: Block): Int32Array {
    return new Int32Array(this.memory.buffer, block.address, block.bytes / 4);
  }

  doubles(block: Block): Float64Array {
    return new Float64Array(this.memory.buffer, block.address, block.bytes / 8);
  }
}
