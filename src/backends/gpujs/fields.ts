import type { Arena, Block } from '../arena.js';
import { DeviceError, spanSize } from '../backend.js';
import type { Device, Spans, Storage, Traffic } from '../backend.js';
import { shiftSource } from './generate.js';
import { paddedLength } from './machine.js';
import type { Machine, Texture } from './machine.js';

/** A storage's numbers, as they lay at these origins. */
interface Copy {
  readonly texture: Texture;
  readonly origins: Float64Array;
}

export interface Region {
  /** The index and the three coordinates of each cell that is visited. */
  readonly cells: Texture;
  /** By index: the cell's place among those, or −1. */
  readonly rows: Texture;
}

/** The textures that stand for the arena's blocks. */
export class Fields implements Device {
  readonly traffic: Traffic;
  private readonly copies = new Map<Block, Copy>();
  private readonly regions = new Map<Block, Region>();
  private readonly shifts = new Map<string, Texture>();

  constructor(
    private readonly machine: Machine,
    private readonly arena: Arena,
  ) {
    this.traffic = machine.traffic;
  }

  async upload(storage: Storage): Promise<void> {
    const { type, origins, length } = storage;
    const padded = paddedLength(length);
    const values = new Float32Array(padded * origins.length);
    origins.forEach((origin, component) => {
      const array = this.arena.view(type, origin, length);
      if (type === 'integer' && array.some((value) => value !== Math.fround(value)))
        throw new DeviceError('The back end gpujs holds whole numbers only up to 2²⁴. Use another back end.');
      values.set(array, component * padded);
    });
    this.replace(storage, await this.machine.upload(values, origins.length));
  }

  async download({ block, type, length }: Storage): Promise<void> {
    const { texture, origins } = this.copies.get(block)!;
    const values = await this.machine.download(texture);
    origins.forEach((origin, component) => {
      const first = component * texture.length;
      this.arena.view(type, origin, length).set(values.subarray(first, first + length));
    });
  }

  forget(block: Block): void {
    const [copy, region] = [this.copies.get(block), this.regions.get(block)];
    if (copy) this.machine.free(copy.texture);
    if (region) this.machine.free(region.cells, region.rows);
    this.copies.delete(block);
    this.regions.delete(block);
  }

  finish(): Promise<void> {
    return this.machine.session.finish();
  }

  replace({ block, origins }: Storage, texture: Texture): void {
    this.forget(block);
    this.copies.set(block, { texture, origins: origins.slice() });
  }

  /** A texture's components cannot be renamed, so streaming, which moved the origins, here moves the numbers. */
  async textureOf(storage: Storage): Promise<Texture> {
    const { texture, origins } = this.copies.get(storage.block)!;
    if (origins.every((origin, component) => origin === storage.origins[component])) return texture;
    const padded = paddedLength(origins.length);
    const moves = new Float32Array(2 * padded);
    storage.origins.forEach((origin, component) => {
      const distances = Array.from(origins, (old) => Math.abs(origin - old));
      const from = distances.indexOf(Math.min(...distances));
      moves[component] = from;
      moves[padded + component] = (origin - origins[from]) / 4;
    });
    const key = moves.join();
    if (!this.shifts.has(key)) this.shifts.set(key, await this.machine.upload(moves, 2));
    const moved = await this.machine.run(shiftSource, texture, [texture, this.shifts.get(key)!, storage.length]);
    this.replace(storage, moved);
    return moved;
  }

  async regionOf(spans: Spans, size: number): Promise<Region> {
    if (!this.regions.has(spans.block)) {
      const records = this.arena.integers(spans.block);
      const padded = paddedLength(size);
      const cells = new Float32Array(4 * padded);
      // One more than the last cell's index, so that reads clamped to the end find −1.
      const rows = new Float32Array(paddedLength(records[(spans.count - 1) * spanSize + 1] + 1)).fill(-1);
      for (let span = 0, row = 0; span < spans.count; span++) {
        const [start, end, x, y, z] = records.subarray(span * spanSize, (span + 1) * spanSize);
        for (let index = start; index < end; index++, row++) {
          [index, x + index - start, y, z].forEach((value, component) => (cells[component * padded + row] = value));
          rows[index] = row;
        }
      }
      this.regions.set(spans.block, {
        cells: await this.machine.upload(cells, 4),
        rows: await this.machine.upload(rows, 1),
      });
    }
    return this.regions.get(spans.block)!;
  }
}
