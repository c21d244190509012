import { concatMap, defer, EMPTY, expand, lastValueFrom, Subject } from 'rxjs';
import type { Observable, Subscription } from 'rxjs';
import type { Engine } from './engine.js';
import type { Ranks } from './ranks.js';

/** Something that looks at the state between steps. */
export interface Observation {
  /** In steps, and not necessarily whole. It is also made at the first and the last step. */
  readonly interval: number;
  observe(last: boolean): Promise<void>;
  /** What it remembers from one look to the next. Checkpoints hold it under this name. */
  readonly memory?: { readonly name: string; readonly values: Float64Array };
  /** Asked when the run fails. It may know the cause behind the error. */
  explain?(error: unknown): Promise<Error | undefined>;
}

/** A run that stops for this reason has not reached its last step, so it makes no last observations. */
export const interrupted = 'interrupted';

/** A batch ends after about this long, so that signals, sliders and progress bars get their turn. */
const batchMilliseconds = 100;

/** The first step after this one that is the nearest to a multiple of the interval. */
const nextDue = (step: number, interval: number): number =>
  interval <= 1 ? step + 1 : Math.round(Math.max(1, Math.ceil((step + 0.5) / interval)) * interval);

/** Lets timers and messages through, without the least delay that a timer has. */
function yieldToEvents(): Promise<unknown> {
  return new Promise((resolve) => (typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve)));
}

/** The step pipeline: a batch of steps, the observations that are due, and a wait for slow consumers. */
export class Loop {
  /** The step reached after each batch. */
  readonly steps$ = new Subject<number>();
  /** Time in steps alone, without observations and writers, and the steps taken in that time. */
  readonly stepping = { milliseconds: 0, steps: 0 };
  private readonly observations = new Map<Observation, { step: number }>();
  private backlog: Promise<unknown> = Promise.resolve();
  private reason?: string;
  /** A reason that the other ranks have yet to hear of. */
  private wish?: string;
  private running = false;
  private batchSize = 1;

  constructor(private readonly engine: Engine) {}

  get step(): number {
    return this.engine.plan.world.time.value;
  }

  /** Whether the run ends at this step. */
  get stopping(): boolean {
    return this.reason !== undefined;
  }

  get memories(): Map<string, Float64Array> {
    return new Map(
      [...this.observations.keys()].flatMap(({ memory }) => (memory ? [[memory.name, memory.values]] : [])),
    );
  }

  /** Observations are made in the order in which they were added. */
  add(observation: Observation): void {
    this.observations.set(observation, { step: -1 });
  }

  /** Ends the run after the present batch. The first reason stands. */
  stop(reason: string): void {
    if (this.ranks.count > 1) this.wish ??= reason;
    else this.reason ??= reason;
  }

  /** Handles each value in turn. The loop takes no step until it is done, and fails if it fails. */
  consume<Value>(source: Observable<Value>, handle: (value: Value) => unknown): Subscription {
    const enqueue = (work: () => unknown): void => {
      this.backlog = this.backlog.then(work);
      // The loop hears of a failure when it next waits for the backlog.
      this.backlog.catch(() => undefined);
    };
    return source.subscribe({
      next: (value) => enqueue(() => handle(value)),
      error: (error) => enqueue(() => Promise.reject(error)),
    });
  }

  /** Runs up to a step, and resolves with the reason for stopping. Without `final`, the run can go on later. */
  async run(lastStep: number, reason: string, final = true): Promise<string> {
    if (this.running) throw new Error('The simulation is already running. Await that run first.');
    this.running = true;
    const settle = (): Promise<void> => this.settle(lastStep, reason, final);
    try {
      const batch$ = defer(() => this.batch(lastStep)).pipe(concatMap(settle));
      await lastValueFrom(defer(settle).pipe(expand(() => (this.reason ? EMPTY : batch$))));
      return this.reason!;
    } catch (error) {
      // The other ranks may be anywhere, so they cannot join in a search for the cause.
      for (const observation of this.ranks.count > 1 ? [] : this.observations.keys()) {
        const cause = await observation.explain?.(error);
        if (cause) throw cause;
      }
      throw error;
    } finally {
      this.running = false;
      this.reason = this.wish = undefined;
    }
  }

  private async batch(lastStep: number): Promise<void> {
    const due = [...this.observations.keys()].map(({ interval }) => nextDue(this.step, interval));
    const steps = Math.max(1, Math.min(this.batchSize, Math.min(lastStep, ...due) - this.step));
    await this.backlog;
    const began = performance.now();
    await this.engine.advance(steps);
    const elapsed = performance.now() - began;
    this.stepping.milliseconds += elapsed;
    this.stepping.steps += steps;
    this.batchSize = Math.max(1, Math.min(4 * this.batchSize, Math.floor((steps * batchMilliseconds) / elapsed), 1e6));
  }

  private get ranks(): Ranks {
    return this.engine.plan.world.grid.ranks;
  }

  /** Clocks and signals differ from rank to rank, but all must pause and stop at the same steps. */
  private agree(): void {
    const { ranks } = this;
    if (ranks.count === 1) return;
    const votes = Float64Array.of(this.batchSize, Number(this.wish !== undefined));
    ranks.reduce(votes, ['minimum', 'maximum']);
    this.batchSize = votes[0];
    if (votes[1]) this.reason ??= ranks.gather(this.wish).find((reason) => reason !== undefined);
  }

  private async settle(lastStep: number, reason: string, final: boolean): Promise<void> {
    const { step } = this;
    if (step >= lastStep) this.stop(reason);
    this.agree();
    const observe = async (last: boolean): Promise<void> => {
      for (const [observation, seen] of this.observations) {
        const due = last || step === 0 || nextDue(step - 1, observation.interval) === step;
        if (!due || seen.step === step) continue;
        seen.step = step;
        await observation.observe(last);
        await this.backlog;
        this.agree();
      }
    };
    const ending = (): boolean => final && this.stopping && this.reason !== interrupted;
    await observe(ending());
    this.steps$.next(step);
    await this.backlog;
    await yieldToEvents();
    this.agree();
    // An observer or a signal may have stopped the run meanwhile.
    if (ending()) await observe(true);
  }
}
