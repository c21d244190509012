import { availableParallelism, cpus, hostname } from 'node:os';
import { deserialize, serialize } from 'node:v8';
import { InputError } from '../../engine/index.js';
import { combine, Ranks } from '../../engine/ranks.js';
import type { Channel, Message } from '../../engine/ranks.js';
import type { ReductionKind } from '../../kernel/expression.js';
import { launchedRanks, loadMpi } from './library.js';
import type { Mpi } from './library.js';

/** Only the main thread calls MPI. */
const funneled = 1;
/** Messages between two ranks arrive in order, and all ranks send in the same order, so one tag serves. */
const tag = 0;
/** MPI counts in 32 bits. */
const longestMessage = 2 ** 30;
/** Longer sums are left to the library, which needs less memory for them. */
const longestGathered = 64;
/** In milliseconds: how long a waiting rank spins, with a core to itself and without, and its longest sleep. */
const [spinning, crowdedSpinning, longestSleep] = [0.25, 0.01, 5];
/** Each sleep lasts this share of the wait so far, with a core to itself and without. */
const [patience, crowdedPatience] = [1 / 6, 1];
/** The codes with which all ranks end together: done, and interrupted. */
const orderlyExits = [0, 130];

const sleeper = new Int32Array(new SharedArrayBuffer(4));
const sleep = (milliseconds: number): unknown => Atomics.wait(sleeper, 0, 0, milliseconds);

/** Small typed arrays lie on the heap, where they can move while MPI holds their address, unless given a buffer. */
const pinned = (bytes: number): ArrayBuffer => new ArrayBuffer(bytes);

const inParts = ({ peer, bytes }: Message): Message[] =>
  Array.from({ length: Math.ceil(bytes.length / longestMessage) }, (_, part) => ({
    peer,
    bytes: bytes.subarray(part * longestMessage, (part + 1) * longestMessage),
  }));

/** The ranks of an MPI job. Every call is a non-blocking one, so that a rank that waits can sleep. */
export class MpiRanks extends Ranks {
  readonly rank: number;
  readonly count: number;
  /** How many of them run on this machine. */
  readonly local: number;
  private crowded = true;
  private readonly request = new Uint8Array(pinned(8));
  private readonly done = new Int32Array(pinned(4));
  private readonly reduced = new Map<number, Record<'own' | 'all', Float64Array>>();
  /** What MPI holds the address of, and no later line of ours would keep alive. */
  protected inFlight?: unknown;
  private merged = new Uint8Array(pinned(0));

  constructor(private readonly mpi: Mpi) {
    super();
    const answer = new Int32Array(pinned(4));
    mpi.Init_thread(null, null, funneled, answer);
    mpi.Comm_rank(mpi.world, answer);
    this.rank = answer[0];
    mpi.Comm_size(mpi.world, answer);
    this.count = answer[0];
    this.local = this.gather(hostname()).filter((name) => name === hostname()).length;
    this.crowded = this.local > cpus().length;
    process.on('exit', (code) => (orderlyExits.includes(code) || this.count === 1 ? mpi.Finalize() : this.abort(code)));
  }

  get library(): string {
    return this.mpi.name;
  }

  /** This rank's share of the machine's cores, or those that the launcher has bound it to. */
  get cores(): number {
    return Math.max(1, Math.min(availableParallelism(), Math.floor(cpus().length / this.local)));
  }

  gather<Value>(value: Value): Value[] {
    const { mpi, request } = this;
    const own = serialize(value);
    const [length, lengths] = [new Int32Array(pinned(4)).fill(own.length), new Int32Array(pinned(4 * this.count))];
    mpi.Iallgather(length, 4, mpi.byte, lengths, 4, mpi.byte, mpi.world, request);
    this.wait(request, 1, length);
    let total = 0;
    const starts = new Int32Array(pinned(4 * this.count));
    lengths.forEach((each, rank) => (starts[rank] = (total += each) - each));
    if (total >= 2 * longestMessage) throw new RangeError(`The ranks cannot gather ${total} bytes at once`);
    const all = new Uint8Array(pinned(total));
    mpi.Iallgatherv(own, own.length, mpi.byte, all, lengths, starts, mpi.byte, mpi.world, request);
    this.wait(request, 1, own);
    return Array.from(starts, (start, rank) => deserialize(all.subarray(start, start + lengths[rank])));
  }

  deliver<Value>(parcels: readonly (Value | undefined)[]): (Value | undefined)[] {
    const { mpi, request } = this;
    const sends = parcels.flatMap((parcel, peer) =>
      parcel === undefined || peer === this.rank ? [] : { peer, bytes: serialize(parcel) },
    );
    const [outgoing, incoming] = [0, 1].map(() => new Float64Array(pinned(8 * this.count)));
    for (const { peer, bytes } of sends) outgoing[peer] = bytes.length;
    mpi.Ialltoall(outgoing, 8, mpi.byte, incoming, 8, mpi.byte, mpi.world, request);
    this.wait(request, 1, outgoing);
    const receives = Array.from(incoming, (length, peer) => ({ peer, bytes: new Uint8Array(pinned(length)) }));
    const channel = this.channel(sends, receives);
    channel.start();
    channel.finish();
    return receives.map(({ peer, bytes }) =>
      peer === this.rank ? parcels[peer] : bytes.length ? deserialize(bytes) : undefined,
    );
  }

  /** Each rank combines all values itself, in the order of the ranks, so all get the same bits. */
  reduce(values: Float64Array, kinds?: readonly ReductionKind[]): void {
    const { mpi, request, count } = this;
    const { length, byteLength } = values;
    if (!length || count === 1) return;
    if (!kinds && length > longestGathered) return this.allReduce(values, length, mpi.double, mpi.sum);
    if (!this.reduced.has(length))
      this.reduced.set(length, {
        own: new Float64Array(pinned(byteLength)),
        all: new Float64Array(pinned(byteLength * count)),
      });
    const { own, all } = this.reduced.get(length)!;
    own.set(values);
    mpi.Iallgather(own, byteLength, mpi.byte, all, byteLength, mpi.byte, mpi.world, request);
    this.wait(request, 1);
    for (let slot = 0; slot < length; slot++) {
      values[slot] = all[slot];
      for (let rank = 1; rank < count; rank++)
        values[slot] = combine(kinds?.[slot] ?? 'sum', values[slot], all[rank * length + slot]);
    }
  }

  merge(bytes: Uint8Array): void {
    if (bytes.length && this.count > 1) this.allReduce(bytes, bytes.length, this.mpi.byte, this.mpi.bitwiseOr);
  }

  channel(sends: readonly Message[], receives: readonly Message[]): Channel {
    const { mpi, done } = this;
    const incoming = receives.flatMap(inParts);
    const messages = [...incoming, ...sends.flatMap(inParts)];
    const requests = new Uint8Array(pinned(mpi.requestBytes * messages.length));
    const slots = messages.map((_, index) => requests.subarray(mpi.requestBytes * index));
    return {
      start() {
        for (let index = 0; index < messages.length; index++) {
          const { peer, bytes } = messages[index];
          const post = index < incoming.length ? mpi.Irecv : mpi.Isend;
          post(bytes, bytes.length, mpi.byte, peer, tag, mpi.world, slots[index]);
        }
        // Taking what a faster rank has already sent lets that rank go on.
        if (messages.length) mpi.Testall(messages.length, requests, done, mpi.ignoredStatuses);
      },
      finish: () => this.wait(requests, messages.length, messages),
    };
  }

  /**
   * Holds a failing rank back, the longer the higher its number. Where many fail alike, the first to go on has said
   * why and ended the job before the others speak.
   */
  awaitTurnToFail(): void {
    sleep(1500 * Math.log2(1 + this.rank));
  }

  /** Ends every rank. */
  abort(code: number): void {
    // The launcher drops what it has not yet passed on of the message.
    sleep(200);
    this.mpi.Abort(this.mpi.world, code);
  }

  private allReduce(
    { buffer, byteOffset, byteLength }: ArrayBufferView,
    count: number,
    type: unknown,
    operation: unknown,
  ): void {
    const { mpi, request } = this;
    if (this.merged.length < 2 * byteLength) this.merged = new Uint8Array(pinned(2 * byteLength));
    const [bytes, result] = [
      new Uint8Array(buffer, byteOffset, byteLength),
      this.merged.subarray(byteLength, 2 * byteLength),
    ];
    this.merged.set(bytes);
    mpi.Iallreduce(this.merged, result, count, type, operation, mpi.world, request);
    this.wait(request, 1);
    bytes.set(result);
  }

  private wait(requests: Uint8Array, count: number, buffers?: unknown): void {
    const { mpi, done, crowded } = this;
    this.inFlight = buffers;
    for (const began = performance.now(); count;) {
      // Some libraries move only a little with each call.
      for (let poll = 0; poll < 4 && count; poll++) {
        mpi.Testall(count, requests, done, mpi.ignoredStatuses);
        if (done[0]) count = 0;
      }
      const waited = performance.now() - began;
      if (count && waited > (crowded ? crowdedSpinning : spinning))
        sleep(Math.min(longestSleep, waited * (crowded ? crowdedPatience : patience)));
    }
    this.inFlight = undefined;
  }
}

let joined: MpiRanks | undefined;

/** This process's place in its MPI job. It leaves the job when it ends, and ends the job if it fails. */
export function joinRanks(): MpiRanks {
  const ranks = (joined ??= new MpiRanks(loadMpi()));
  if (ranks.count < launchedRanks()) {
    throw new InputError(
      `The launcher started ${launchedRanks()} ranks, but ${ranks.library} sees ${ranks.count}. Use that library's own ` +
        "mpirun, give srun its --mpi option, or set MENISCUS_MPI to the launcher's library.",
    );
  }
  return ranks;
}

/** The job, if this process has joined one. */
export const joinedRanks = (): MpiRanks | undefined => joined;
