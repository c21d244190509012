import { lineBytes, roundUp } from '../backends/arena.js';
import type { Arena, Block, Numbers } from '../backends/arena.js';
import type { Storage } from '../backends/backend.js';
import type { Precision } from '../kernel/index.js';
import { Grid } from './domain.js';
import type { List } from './domain.js';
import type { Field } from './field.js';

/** Arrays a multiple of 4 KiB apart fall in the same cache sets, which can halve the speed. */
const skewBytes = 448;

export interface FieldStorage extends Storage {
  /** The origins that the next streaming leads to. */
  readonly otherOrigins: Float64Array;
}

/** The room before each component, and the distance from one to the next, in bytes. */
function spacing(
  field: Field,
  length: number,
  precision: Precision,
): { margin: number; stride: number; element: number } {
  const element = field.type === 'real' && precision === 'f64' ? 8 : 4;
  const { domain, velocities } = field;
  const reach = velocities && domain instanceof Grid ? domain.distance(domain.size.map(() => 1)) : 0;
  const margin = roundUp(reach * element, lineBytes);
  const bytes = 2 * margin + length * element;
  return { margin, element, stride: bytes < 4096 ? roundUp(bytes, lineBytes) : roundUp(bytes, 4096) + skewBytes };
}

export function plannedBytes(field: Field, precision: Precision): number {
  return field.components * spacing(field, field.domain instanceof Grid ? field.domain.length : 0, precision).stride;
}

/** Where each field's numbers are. */
export class Store {
  private readonly storages = new Map<Field, FieldStorage>();

  /** `release` takes back the blocks that lists have outgrown. */
  constructor(
    readonly arena: Arena,
    readonly release: (block: Block) => void,
  ) {}

  of(field: Field): FieldStorage {
    let storage = this.storages.get(field);
    if (!storage) {
      const { domain } = field;
      this.storages.set(field, (storage = this.allocate(field, domain instanceof Grid ? domain.length : domain.count)));
    }
    return storage;
  }

  arrays(field: Field): Numbers[] {
    const { origins, length } = this.of(field);
    const count = field.domain instanceof Grid ? length : field.domain.count;
    return Array.from(origins, (origin) => this.arena.view(field.type, origin, count));
  }

  /** Streams by renaming: what a sweep left in slot −i of a cell is from now on slot i of its neighbour. */
  flip(field: Field): void {
    const { origins, otherOrigins } = this.of(field);
    for (let component = 0; component < origins.length; component++) {
      const origin = origins[component];
      origins[component] = otherOrigins[component];
      otherOrigins[component] = origin;
    }
  }

  swap(field: Field): void {
    const [present, next] = [this.of(field), this.of(field.next)];
    this.storages.set(field, next).set(field.next, present);
  }

  drop(field: Field): void {
    this.release(this.of(field).block);
    this.storages.delete(field);
  }

  storagesOn(list: List): FieldStorage[] {
    return [...this.storages].flatMap(([field, storage]) => (field.domain === list ? [storage] : []));
  }

  resize(list: List, count: number): void {
    const kept = Math.min(list.count, count);
    for (const [field, old] of this.storages) {
      if (field.domain !== list) continue;
      const values = this.arrays(field);
      if (count <= old.length) {
        for (const array of values) array.fill(0, count);
        continue;
      }
      const grown = this.allocate(field, Math.max(count, Math.ceil(1.5 * old.length)));
      values.forEach((array, component) => this.arena.view(field.type, grown.origins[component], kept).set(array));
      this.storages.set(field, grown);
      this.release(old.block);
    }
    list.count = count;
  }

  private allocate(field: Field, length: number): FieldStorage {
    const { domain, type, components, velocities } = field;
    const { margin, stride, element } = spacing(field, Math.max(length, 1), this.arena.precision);
    const block: Block = this.arena.allocate(components * stride);
    const origins = Float64Array.from(
      { length: components },
      (_, component) => block.address + margin + component * stride,
    );
    const onGrid = domain instanceof Grid;
    const streamed = onGrid && velocities?.map(({ c, opposite }) => origins[opposite] - element * domain.distance(c));
    return {
      block,
      type,
      origins,
      otherOrigins: Float64Array.from(streamed || origins),
      length,
      strides: onGrid ? domain.strides : [],
    };
  }
}
