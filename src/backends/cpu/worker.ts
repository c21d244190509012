// Workers are started from the text of these functions, so they may refer to nothing outside themselves.

/** A compiled kernel, over the spans or rows from `first` up to `last`. The other two are byte addresses. */
export type Entry = (table: number, first: number, last: number, results: number) => void;

export type Linker<Artifact> = (artifact: Artifact, memory: { readonly buffer: ArrayBufferLike }) => Entry;

export interface Team {
  readonly memory: { readonly buffer: ArrayBufferLike };
  /** Counters that threads share. Each has a cache line to itself. */
  readonly signals: Int32Array;
  /** The present launch, by `at`. */
  readonly job: Float64Array;
  readonly threads: number;
  readonly at: typeof positions;
}

export const positions = {
  generation: 0, mail: 16, unfinished: 32, sleepers: 48, tickets: 64, line: 16,
  entry: 0, table: 1, chunkCount: 2, chunks: 3, rows: 4, chunkRows: 5, results: 6, resultBytes: 7,
} as const; // prettier-ignore

export interface Port {
  postMessage(message: unknown): void;
  listen(receive: (message: never) => void): void;
}

/** Returns a function that runs one chunk of the present launch. */
export function chunkRunner({ memory, job, at }: Team, entries: readonly Entry[]): (chunk: number) => void {
  let bounds = new Int32Array(memory.buffer, 0, 0);
  return (chunk) => {
    const results = job[at.results] + chunk * job[at.resultBytes];
    const entry = entries[job[at.entry]];
    const first = chunk * job[at.chunkRows];
    const last = Math.min(first + job[at.chunkRows], job[at.rows]);
    if (!job[at.chunks]) return entry(job[at.table], first, last, results);
    // On a grid, the rows of a job are the chunks of its spans.
    if (bounds.byteOffset !== job[at.chunks] || bounds.length <= job[at.rows]) {
      bounds = new Int32Array(memory.buffer, job[at.chunks], job[at.rows] + 1);
    }
    entry(job[at.table], bounds[first], bounds[last], results);
  };
}

/** Runs a thread's own share, which its cache may still hold, then helps with the others'. */
export function drain({ signals, job, threads, at }: Team, thread: number, run: (chunk: number) => void): void {
  for (let turn = 0; turn < threads; turn++) {
    const share = (thread + turn) % threads;
    let done = 0;
    // The job is read only after a ticket is won: until that chunk is reported, the job cannot change.
    for (let left; (left = Atomics.sub(signals, at.tickets + share * at.line, 1)) > 0; done++) {
      run(Math.floor((job[at.chunkCount] * (share + 1)) / threads) - left);
    }
    if (done && Atomics.sub(signals, at.unfinished, done) === done && thread) Atomics.notify(signals, at.unfinished);
  }
}

export function serve<Artifact>(
  port: Port,
  link: Linker<Artifact>,
  makeRunner: typeof chunkRunner,
  work: typeof drain,
): void {
  const entries: Entry[] = [];
  port.listen(
    ({ team, thread, artifacts, mail }: { team: Team; thread: number; artifacts: Artifact[]; mail: number }) => {
      const { signals, at } = team;
      for (const artifact of artifacts) entries.push(link(artifact, team.memory));
      const run = makeRunner(team, entries);
      port.postMessage('linked');
      // New mail is read only once this handler returns.
      for (;;) {
        const generation = Atomics.load(signals, at.generation);
        if (Atomics.load(signals, at.mail) !== mail) return;
        work(team, thread, run);
        // Waking a sleeper takes longer than the gap between two sweeps, so spin first.
        for (let spin = 0; spin < 6000 && Atomics.load(signals, at.generation) === generation; spin++);
        if (Atomics.load(signals, at.generation) !== generation) continue;
        Atomics.add(signals, at.sleepers, 1);
        Atomics.wait(signals, at.generation, generation);
        Atomics.sub(signals, at.sleepers, 1);
      }
    },
  );
}
