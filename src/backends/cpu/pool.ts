import type { Arena } from '../arena.js';
import type { Pending } from '../backend.js';
import { chunkRunner, drain, positions as at, serve } from './worker.js';
import type { Entry, Linker, Team } from './worker.js';

export interface Thread {
  /** Resolves with the thread's next message. Rejects if the thread ends first. */
  ask(message: unknown): Promise<unknown>;
  terminate(): Promise<unknown>;
}

/** Starts a thread. `source` is the text of a function that takes a `Port`. */
export type Spawn = (source: string, onFailure: (error: Error) => void) => Thread;

const spinLimit = 20_000;
const patienceMilliseconds = 50;

/** The calling thread and its workers, sharing the chunks of one launch at a time. */
export class Pool<Artifact> {
  readonly job: Float64Array;
  private readonly team: Team;
  private readonly entries: Entry[] = [];
  private readonly runChunk: (chunk: number) => void;
  private readonly workers: Thread[];
  private linking: Promise<unknown> = Promise.resolve();
  private failure?: Error;

  constructor(
    arena: Arena,
    threads: number,
    private readonly linker: Linker<Artifact>,
    spawn: Spawn,
  ) {
    const Buffer = arena.shared ? SharedArrayBuffer : ArrayBuffer;
    const signals = new Int32Array(new Buffer(4 * (at.tickets + threads * at.line)));
    this.job = new Float64Array(new Buffer(64));
    this.team = { memory: arena.memory, signals, job: this.job, threads, at };
    this.runChunk = chunkRunner(this.team, this.entries);
    const source = `(port) => (${serve})(port, ${linker}, ${chunkRunner}, ${drain})`;
    this.workers = Array.from({ length: threads - 1 }, () =>
      spawn(source, (cause) => {
        this.failure ??= new Error(`A worker thread ended (${cause.message}). Run again, or use --threads 1.`, {
          cause,
        });
      }),
    );
  }

  /** Loads compiled kernels on every thread, and returns their entry numbers. */
  async link(artifacts: readonly Artifact[]): Promise<number[]> {
    const numbers = artifacts.map((artifact) => this.entries.push(this.linker(artifact, this.team.memory)) - 1);
    this.linking = this.linking.then(() => {
      const mail = this.recall();
      return Promise.all(
        this.workers.map((worker, index) => worker.ask({ team: this.team, thread: index + 1, artifacts, mail })),
      );
    });
    await this.linking.catch((error: Error) => Promise.reject(this.failure ?? error));
    return numbers;
  }

  /** Runs `job`. */
  run(parallel: boolean): Pending {
    if (this.failure) throw this.failure;
    const { signals, threads } = this.team;
    const count = this.job[at.chunkCount];
    if (!parallel || threads === 1 || count < 2) {
      for (let chunk = 0; chunk < count; chunk++) this.runChunk(chunk);
      return;
    }
    Atomics.store(signals, at.unfinished, count);
    for (let share = 0; share < threads; share++) {
      const tickets = Math.floor((count * (share + 1)) / threads) - Math.floor((count * share) / threads);
      Atomics.store(signals, at.tickets + share * at.line, tickets);
    }
    Atomics.add(signals, at.generation, 1);
    if (Atomics.load(signals, at.sleepers)) Atomics.notify(signals, at.generation);
    drain(this.team, 0, this.runChunk);
    for (let spin = 0; spin < spinLimit; spin++) if (!Atomics.load(signals, at.unfinished)) return;
    if (!this.waitBriefly()) return this.waitWatchfully();
  }

  async dispose(): Promise<void> {
    this.failure ??= new Error('The simulation has been disposed of.');
    this.recall();
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  /** Sends the workers back to their event loops. */
  private recall(): number {
    const { signals } = this.team;
    const mail = Atomics.add(signals, at.mail, 1) + 1;
    Atomics.add(signals, at.generation, 1);
    if (this.workers.length) Atomics.notify(signals, at.generation);
    return mail;
  }

  private waitBriefly(): boolean {
    const { signals } = this.team;
    for (let left; (left = Atomics.load(signals, at.unfinished));) {
      if (Atomics.wait(signals, at.unfinished, left, patienceMilliseconds) === 'timed-out') return false;
    }
    return true;
  }

  /** A worker's death is only heard of through the event loop. */
  private async waitWatchfully(): Promise<void> {
    do {
      await new Promise((resolve) => setTimeout(resolve));
      if (this.failure) throw this.failure;
    } while (!this.waitBriefly());
  }
}
