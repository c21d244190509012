import type { Device, Kernel, Pending, Storage } from '../backends/backend.js';

/** A device, or nothing for the arena. */
type Memory = Device | undefined;

/** Knows which memories hold each storage's present numbers, and copies them only to one that does not. */
export class Residency {
  private readonly holders = new WeakMap<Storage, Set<Memory>>();
  private transfers: Promise<unknown> = Promise.resolve();

  bring(storage: Storage, memory?: Device): Pending {
    const holders = this.holdersOf(storage);
    if (holders.has(memory)) return;
    // Transfers take turns, so that a second download cannot land on what the host wrote after the first.
    const transfer = async (): Promise<void> => {
      if (!holders.has(undefined)) await [...holders][0]!.download(storage);
      holders.add(undefined);
      if (!holders.has(memory)) await memory!.upload(storage);
      holders.add(memory);
    };
    return (this.transfers = this.transfers.then(transfer, transfer));
  }

  /** Brings a storage to the host, which is about to change it. */
  async claim(storage: Storage): Promise<void> {
    await this.bring(storage);
    this.leaveTo(storage, undefined);
  }

  /** The kernel, with its storages brought to its memory first. */
  guard(kernel: Kernel, memory: Memory, written: readonly boolean[]): Kernel {
    const guarded: Kernel = (launch) => {
      const { storages } = launch;
      if (launch.size) {
        for (const storage of storages) {
          const pending = this.bring(storage, memory);
          if (pending) return pending.then(() => guarded(launch));
        }
        for (let binding = 0; binding < written.length; binding++)
          if (written[binding]) this.leaveTo(storages[binding], memory);
      }
      return kernel(launch);
    };
    return guarded;
  }

  private leaveTo(storage: Storage, memory: Memory): void {
    const holders = this.holdersOf(storage);
    if (holders.size === 1) return;
    holders.clear();
    holders.add(memory);
  }

  private holdersOf(storage: Storage): Set<Memory> {
    if (!this.holders.has(storage)) this.holders.set(storage, new Set([undefined]));
    return this.holders.get(storage)!;
  }
}
