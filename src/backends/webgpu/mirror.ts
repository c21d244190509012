import { roundUp } from '../arena.js';
import type { Arena, Block } from '../arena.js';
import { DeviceError, spanSize } from '../backend.js';
import type { Device, Spans, Storage, Traffic } from '../backend.js';
import { mebibytes } from '../gpu.js';
import type { Connection } from './adapter.js';
import { pieceCells } from './generate.js';

/** WebGPU's flags, which Node does not have as globals. */
const usage = { mapRead: 1, copySource: 4, copyTarget: 8, uniform: 64, storage: 128 };
const [computeStage, readMode] = [4, 1];

/** The most that a kernel's table may take, and the step between two tables. */
const [tableBytes, tableAlignment] = [2 ** 14, 256];
/** Launches are sent to the device once their tables fill this. */
const batchBytes = 2 ** 16;
const transferBytes = 2 ** 26;

export const sizeObstacle = (bytes: number, limit: number): string | undefined =>
  bytes > limit
    ? `the scene needs ${mebibytes(bytes)}, but this device's largest buffer has ${mebibytes(limit)}; use fewer cells, or a CPU back end`
    : undefined;

/** One buffer on the device with the arena's addresses, and the queue of launches that work on it. */
export class Mirror implements Device {
  readonly traffic: Traffic = { readBacks: 0, uploads: 0, deviceBytes: 0 };
  readonly layout: GPUBindGroupLayout;
  private readonly device: GPUDevice;
  private readonly tables = new Int32Array((batchBytes + tableBytes) / 4);
  private readonly tableBuffer: GPUBuffer;
  private readonly pieces = new Map<Block, { block: Block; count: number }>();
  private memory?: { buffer: GPUBuffer; group: GPUBindGroup };
  private batch?: { encoder: GPUCommandEncoder; pass: GPUComputePassEncoder; bytes: number };

  constructor(
    private readonly connection: Connection,
    private readonly arena: Arena,
    private readonly limit: number,
  ) {
    this.device = connection.device;
    this.tableBuffer = this.allocate(this.tables.byteLength, usage.uniform | usage.copyTarget);
    this.layout = this.device.createBindGroupLayout({
      entries: [
        { binding: 0, visibility: computeStage, buffer: { type: 'storage' } },
        { binding: 1, visibility: computeStage, buffer: { type: 'uniform', hasDynamicOffset: true } },
      ],
    });
  }

  upload({ block }: Pick<Storage, 'block'>): void {
    this.submit();
    const { buffer } = this.reserve();
    const words = this.arena.integers(block);
    // WebGPU takes no shared memory in Node, hence the copies.
    for (let at = 0; at < block.bytes; at += transferBytes)
      this.device.queue.writeBuffer(buffer, block.address + at, words.slice(at / 4, (at + transferBytes) / 4));
    this.traffic.uploads++;
  }

  async download({ block }: Pick<Storage, 'block'>): Promise<void> {
    this.submit();
    for (let at = 0; at < block.bytes; at += transferBytes) {
      const bytes = Math.min(transferBytes, block.bytes - at);
      const staging = this.allocate(bytes, usage.mapRead | usage.copyTarget);
      this.copy(this.memory!.buffer, block.address + at, staging, bytes);
      await this.connection.settle(staging.mapAsync(readMode));
      this.arena.integers(block).set(new Int32Array(staging.getMappedRange()), at / 4);
      this.free(staging);
    }
    this.traffic.readBacks++;
  }

  forget(block: Block): void {
    const pieces = this.pieces.get(block);
    if (pieces) this.arena.release(pieces.block);
    this.pieces.delete(block);
  }

  async finish(): Promise<void> {
    this.submit();
    await this.connection.settle(this.device.queue.onSubmittedWorkDone());
  }

  /** The spans, cut short and uploaded. */
  piecesOf(spans: Spans): { block: Block; count: number } {
    if (!this.pieces.has(spans.block)) {
      const records = this.arena.integers(spans.block);
      const cut: number[] = [];
      for (let at = 0; at < spans.count * spanSize; at += spanSize) {
        const [start, end, x, y, z] = records.subarray(at, at + spanSize);
        for (let first = start; first < end; first += pieceCells) cut.push(first, end, x + first - start, y, z);
      }
      const block = this.arena.allocate(4 * cut.length);
      this.arena.integers(block).set(cut);
      this.upload({ block });
      this.pieces.set(spans.block, { block, count: cut.length / spanSize });
    }
    return this.pieces.get(spans.block)!;
  }

  dispatch(pipeline: GPUComputePipeline, table: Int32Array, workgroups: number): void {
    const { group } = this.reserve();
    if (!this.batch) {
      const encoder = this.device.createCommandEncoder();
      this.batch = { encoder, pass: encoder.beginComputePass(), bytes: 0 };
    }
    const { pass, bytes } = this.batch;
    this.tables.set(table, bytes / 4);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group, [bytes]);
    pass.dispatchWorkgroups(workgroups);
    this.batch.bytes += roundUp(table.byteLength, tableAlignment);
    if (this.batch.bytes >= batchBytes) this.submit();
  }

  private submit(): void {
    this.connection.check();
    if (!this.batch) return;
    const { encoder, pass, bytes } = this.batch;
    this.batch = undefined;
    pass.end();
    this.device.queue.writeBuffer(this.tableBuffer, 0, this.tables, 0, bytes / 4);
    this.device.queue.submit([encoder.finish()]);
  }

  /** Grows the buffer to cover all that the arena has handed out. */
  private reserve(): { buffer: GPUBuffer; group: GPUBindGroup } {
    const { used, plannedBytes } = this.arena;
    const old = this.memory;
    if (old && used <= old.buffer.size) return old;
    const obstacle = sizeObstacle(used, this.limit);
    if (obstacle) throw new DeviceError(`The back end webgpu cannot go on: ${obstacle}.`);
    this.submit();
    const bytes = Math.min(roundUp(1.25 * Math.max(used, plannedBytes), 2 ** 20), this.limit);
    const buffer = this.allocate(bytes - (bytes % 4), usage.storage | usage.copySource | usage.copyTarget);
    if (old) {
      this.copy(old.buffer, 0, buffer, old.buffer.size);
      this.free(old.buffer);
    }
    const entries = [
      { binding: 0, resource: { buffer } },
      { binding: 1, resource: { buffer: this.tableBuffer, size: tableBytes } },
    ];
    return (this.memory = { buffer, group: this.device.createBindGroup({ layout: this.layout, entries }) });
  }

  private copy(source: GPUBuffer, offset: number, target: GPUBuffer, bytes: number): void {
    const encoder = this.device.createCommandEncoder();
    encoder.copyBufferToBuffer(source, offset, target, 0, bytes);
    this.device.queue.submit([encoder.finish()]);
  }

  private allocate(bytes: number, flags: number): GPUBuffer {
    this.traffic.deviceBytes += bytes;
    return this.connection.createBuffer(bytes, flags);
  }

  private free(buffer: GPUBuffer): void {
    this.traffic.deviceBytes -= buffer.size;
    buffer.destroy();
  }
}
