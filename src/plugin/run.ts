import type { Observable, Subscription } from 'rxjs';
import type { SimulationEvent } from '../engine/index.js';
import type { Reading } from './definitions.js';

export interface Instant {
  readonly step: number;
  /** In the scene's units. */
  readonly time: number;
}

export interface Sample extends Instant {
  readonly probes: Readonly<Record<string, Reading>>;
}

/** A simulation, as a plug-in's `start` sees it. */
export interface Run {
  readonly instant: Instant;
  readonly probes$: Observable<Sample>;
  readonly events$: Observable<SimulationEvent & Instant>;
  readonly progress$: Observable<Instant>;
  get(name: string): number;
  set(name: string, value: number | string): void;
  drive(name: string, values$: Observable<number | string>): Subscription;
  consume<Value>(source: Observable<Value>, handle: (value: Value) => unknown): Subscription;
  addEntity(name: string, components: object): Promise<void>;
  removeEntity(name: string): Promise<void>;
  stop(reason?: string): void;
}
